// The newest first.
export default defineEventHandler((): number[] =>
  liveIssues().filter(issue => issue.status !== 'backlog').map(issue => issue.id).reverse())
