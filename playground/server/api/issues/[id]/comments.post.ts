export default defineEventHandler(async (event) => {
  const text = parseText((await readFields(event)).text, 'comment')
  const comments = database.comments.get(issueOfRoute(event).id)!
  const comment: IssueComment = { id: comments.length + 1, authorId: currentUser(event).id, text, private: false }
  comments.push(comment)
  return comment
})
