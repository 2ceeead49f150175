export default defineEventHandler(async (event): Promise<IssueComment> => {
  const author = confirmedUser(event)
  const text = parseText((await readFields(event)).text, 'comment')
  const comments = database.comments.get(issueOfRoute(event).id)!

  // Someone whose answer was lost sends the same comment again.
  const last = comments.at(-1)
  if (last?.authorId === author.id && last.text === text && !last.private) return last

  const comment: IssueComment = { id: comments.length + 1, authorId: author.id, text, private: false }
  comments.push(comment)
  return comment
})
