export default defineEventHandler((event): Note[] => {
  const user = confirmedUser(event)
  return database.comments
    .filter(comment => comment.private && comment.authorId === user.id)
    .filter(comment => !database.issues.get(comment.issueId)!.deleted)
    .map(({ issueId, text }) => ({ issueId, text }))
})
