// It answers with the whole thread, since others may have commented too.
export default defineEventHandler(async (event): Promise<IssueComment[]> => {
  const author = confirmedUser(event)
  const fields = await readFields(event)
  const text = parseText(fields.text, 'comment')
  const issue = issueOfRoute(event)
  const comments = database.comments.get(issue.id)!
  createOnce(`comment ${author.id} ${issue.id}`, fields.requestId, () =>
    comments.push({ id: comments.length + 1, authorId: author.id, text, private: false }))
  return commentsFor(author, issue)
})
