export default defineEventHandler((event) => {
  const { id } = issueOfRoute(event)
  database.issues.delete(id)
  database.comments.delete(id)
  return null
})
