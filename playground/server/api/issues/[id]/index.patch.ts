export default defineEventHandler(async (event): Promise<Issue> => {
  const { title, status, assigneeId, deleted } = await readFields(event)
  const issue = issueOfRoute(event, { evenIfDeleted: deleted !== undefined })
  return Object.assign(issue, {
    title: title === undefined ? issue.title : parseText(title, 'title'),
    status: status === undefined ? issue.status : parseStatus(status),
    assigneeId: assigneeId === undefined ? issue.assigneeId : parsePersonId(assigneeId),
    deleted: deleted === undefined ? issue.deleted : parseFlag(deleted),
  })
})
