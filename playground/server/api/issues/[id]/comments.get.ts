export default defineEventHandler((event): IssueComment[] => {
  const thread = { issueId: issueOfRoute(event).id, userId: currentUser(event).id }
  return database.comments.filter(comment => isInThread(comment, thread))
})
