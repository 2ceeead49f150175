// One column: `?status=todo`.
export default defineEventHandler((event): Issue[] => {
  const status = parseStatus(getQuery(event).status)
  return liveIssues().filter(issue => issue.status === status).sort(byPlace)
})
