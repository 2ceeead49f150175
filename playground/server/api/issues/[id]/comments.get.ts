export default defineEventHandler((event) => {
  const user = currentUser(event)
  return database.comments.get(issueOfRoute(event).id)!.filter(comment => !comment.private || comment.authorId === user.id)
})
