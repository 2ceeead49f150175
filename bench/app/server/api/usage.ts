export default defineEventHandler(() => {
  const { user, system } = process.cpuUsage()
  return { cpu: (user + system) / 1000, ...counts }
})
