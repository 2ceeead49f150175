export default defineEventHandler(() => {
  const { user, system } = process.cpuUsage()
  return user + system
})
