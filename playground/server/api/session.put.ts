export default defineEventHandler(async (event) => {
  const userId = parsePersonId((await readFields(event)).userId)
  setCurrentUser(event, userId)
  return { userId }
})
