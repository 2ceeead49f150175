export default defineEventHandler(async (event): Promise<Issue> => {
  const changes = parseChanges(await readFields(event))
  return Object.assign(issueOfRoute(event, { evenIfDeleted: 'deleted' in changes }), changes)
})
