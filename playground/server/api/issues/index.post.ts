export default defineEventHandler(async (event): Promise<Issue> => {
  const author = confirmedUser(event)
  const fields = await readFields(event)
  const title = parseText(fields.title, 'title')
  return createOnce(`issue ${author.id}`, fields.requestId, () => {
    const issue = newIssue(database.issues.size + 1, title, author.id)
    database.issues.set(issue.id, issue)
    database.comments.set(issue.id, [])
    return issue
  })
})
