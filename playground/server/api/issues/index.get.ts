// A batch: `?ids=1,2,3`. An id with no issue is left out, and `inBatches` fails that id alone.
export default defineEventHandler((event): Issue[] => {
  const ids = new Set(parseIds(getQuery(event).ids))
  return liveIssues().filter(issue => ids.has(issue.id))
})
