export default defineEventHandler((): Workspace => {
  const issues = liveIssues()
  const open = issues.filter(issue => issue.status !== 'done')
  const countFor = (person: Person) => open.filter(issue => issue.assigneeId === person.id).length
  return {
    people: database.people.map(person => ({ ...person, openIssues: countFor(person) })),
    labels: database.labels,
    issueCount: issues.length,
    revision: currentRevision(),
  }
})
