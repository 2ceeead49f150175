import type { Issue, Status } from '../types/board'

export const statusNames: Record<Status, string> = {
  backlog: 'Backlog',
  todo: 'To do',
  doing: 'In progress',
  review: 'In review',
  done: 'Done',
}

export const statusOptions = Object.entries(statusNames).map(([id, name]) => ({ id: id as Status, name }))

export const maxLength = { name: 40, title: 120, comment: 1000, requestId: 64 }

/** Reads an id from a URL. `Number` alone would take `1e1` and `0xa` for 10. */
export function parseId(text: unknown): number | undefined {
  return typeof text === 'string' && /^[1-9]\d{0,8}$/.test(text) ? Number(text) : undefined
}

export function newIssue(id: number, title: string, authorId: number): Issue {
  const people = { assigneeId: authorId, reporterId: authorId }
  return { id, title, description: '', status: 'todo', points: 1, ...people, labelIds: [], deleted: false }
}
