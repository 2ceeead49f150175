// A client whose answer was lost sends the same `id` again, and gets the comment that it made the first time.
export default defineEventHandler(async (event): Promise<IssueComment> => {
  const authorId = confirmedUser(event).id
  const fields = await readFields(event)
  const id = parseText(fields.id, 'key')
  const text = parseText(fields.text, 'comment')
  const issueId = issueOfRoute(event).id

  const earlier = database.comments.find(comment => comment.id === id)
  if (earlier?.authorId === authorId && earlier.issueId === issueId) return earlier
  if (earlier) refuse('Another comment has that id.')
  const comment = { id, issueId, authorId, postedAt: Date.now(), text, private: false }
  database.comments.push(comment)
  publish(event, { comment })
  return comment
})
