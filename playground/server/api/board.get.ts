export default defineEventHandler((): number[] => liveIssues().filter(issue => issue.status !== 'backlog').map(issue => issue.id))
