export default defineEventHandler(async (event): Promise<Issue> => {
  const changes = parseChanges(await readFields(event))
  const issue = Object.assign(issueOfRoute(event, { evenIfDeleted: 'deleted' in changes }), changes)
  publish(event, { issues: [issue] })
  return issue
})
