export default defineEventHandler((): Workspace => {
  const issues = liveIssues()
  const open = issues.filter(issue => issue.status !== 'done')
  return {
    people: database.people.map(person => ({ ...person, openIssues: open.filter(issue => issue.assigneeId === person.id).length })),
    labels: database.labels,
    issueCount: issues.length,
  }
})
