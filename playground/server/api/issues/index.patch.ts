// Changes several issues: `{ issues: [{ id, ...changes }] }`. An id with no issue is left out of the answer.
export default defineEventHandler(async (event): Promise<Issue[]> => {
  const { issues } = await readFields(event)
  if (!Array.isArray(issues)) refuse('Send a list of issues.')
  // All are checked before any is changed.
  const edits = issues.map(parseFields).map(fields => ({ id: parseNumber(fields.id), changes: parseChanges(fields) }))
  const saved = edits.flatMap(({ id, changes }) => {
    const issue = database.issues.get(id)
    return issue && (!issue.deleted || 'deleted' in changes) ? Object.assign(issue, changes) : []
  })
  publish(event, { issues: saved })
  return saved
})
