export default defineEventHandler((event): IssueComment => {
  const comment = database.comments.find(({ id }) => id === getRouterParam(event, 'id', { decode: true }))
  return comment && isInThread(comment, { ...comment, userId: currentUser(event).id }) ? comment : notFound('comment')
})
