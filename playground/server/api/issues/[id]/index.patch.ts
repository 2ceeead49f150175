export default defineEventHandler(async (event): Promise<Issue> => {
  const { title, status, assigneeId } = await readFields(event)
  const issue = issueOfRoute(event)
  return Object.assign(issue, {
    title: title === undefined ? issue.title : parseText(title, 'title'),
    status: status === undefined ? issue.status : parseStatus(status),
    assigneeId: assigneeId === undefined ? issue.assigneeId : parsePersonId(assigneeId),
  })
})
