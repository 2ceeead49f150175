export default defineEventHandler((event): Note[] => {
  const user = confirmedUser(event)
  return liveIssues().flatMap(issue => database.comments.get(issue.id)!
    .filter(comment => comment.private && comment.authorId === user.id)
    .map(({ text }) => ({ issueId: issue.id, text })))
})
