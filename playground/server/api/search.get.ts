const PAGE_SIZE = 40

// The cursor is the last id of the page before, so a deletion between two pages skips no issue.
export default defineEventHandler((event): SearchPage => {
  const { q = '', status = '', assignee = '', cursor } = getQuery(event)
  const filter = { q: String(q), status: String(status), assignee: String(assignee) }
  const matches = liveIssues().filter(issue => matchesFilter(issue, filter))
  const rest = matches.filter(issue => issue.id > (parseId(cursor) ?? 0))
  const items = rest.slice(0, PAGE_SIZE)
  return { items, next: rest.length > PAGE_SIZE ? items.at(-1)!.id : null, total: matches.length }
})
