export default defineEventHandler((event): number[] => {
  const { q = '', status, assignee } = getQuery(event)
  const words = String(q).toLowerCase().split(/\s+/)
  return liveIssues()
    .filter(issue => words.every(word => `lan-${issue.id} ${issue.title.toLowerCase()}`.includes(word)))
    .filter(issue => !status || issue.status === status)
    .filter(issue => !assignee || issue.assigneeId === parseId(assignee))
    .map(issue => issue.id)
})
