import type { Filter, Issue, IssueComment, Status, Thread } from '../types/board'

export const statusNames: Record<Status, string> = {
  backlog: 'Backlog',
  todo: 'To do',
  doing: 'In progress',
  review: 'In review',
  done: 'Done',
}

export const statusOptions = Object.entries(statusNames).map(([id, name]) => ({ id: id as Status, name }))

export const boardStatuses: Status[] = ['todo', 'doing', 'review', 'done']

export const maxLength = { name: 40, title: 120, comment: 1000, key: 64 }

/** Reads an id from a URL. `Number` alone would take `1e1` and `0xa` for 10. */
export function parseId(text: unknown): number | undefined {
  return typeof text === 'string' && /^[1-9]\d{0,8}$/.test(text) ? Number(text) : undefined
}

export function newIssue(id: number, title: string, authorId: number, place: number): Issue {
  const people = { assigneeId: authorId, reporterId: authorId }
  return { id, title, description: '', status: 'todo', place, points: 1, ...people, labelIds: [], deleted: false }
}

// The API picks and orders its answers with the next three, and the lists use them as `where` and `sort`.

export const byPlace = (a: Issue, b: Issue): number => a.place - b.place || b.id - a.id

export function matchesFilter(issue: Issue, { q, status, assignee }: Filter): boolean {
  const text = `lan-${issue.id} ${issue.title.toLowerCase()}`
  return q.toLowerCase().split(/\s+/).every(word => text.includes(word))
    && (!status || issue.status === status)
    && (!assignee || issue.assigneeId === parseId(assignee))
}

export function isInThread(comment: IssueComment, { issueId, userId }: Thread): boolean {
  return comment.issueId === issueId && (!comment.private || comment.authorId === userId)
}

/** The oldest first, as the API lists them. A temporary id is minus the time, so a new issue comes last. */
export const byAge = (a: Issue, b: Issue): number => Math.abs(a.id) - Math.abs(b.id)
