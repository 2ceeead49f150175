export default defineEventHandler((event): Note[] => {
  const user = currentUser(event)
  return [...database.comments]
    .filter(([issueId]) => database.issues.get(issueId)?.status !== 'backlog')
    .flatMap(([issueId, comments]) => comments
      .filter(comment => comment.private && comment.authorId === user.id)
      .map(({ text }) => ({ issueId, text })))
})
