export default defineEventHandler(() => ({
  people: database.people,
  labels: database.labels,
  issues: [...database.issues.values()],
}))
