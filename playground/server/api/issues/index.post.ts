export default defineEventHandler(async (event): Promise<Issue> => {
  const author = confirmedUser(event)
  const fields = await readFields(event)
  const title = parseText(fields.title, 'title')
  const place = parseNumber(fields.place)
  return createOnce(`issue ${author.id}`, fields.requestId, () => {
    const issue = newIssue(database.issues.size + 1, title, author.id, place)
    database.issues.set(issue.id, issue)
    publish(event, { issues: [issue] })
    return issue
  })
})
