import type { Status } from '../types/board'

export const statusNames: Record<Status, string> = {
  backlog: 'Backlog',
  todo: 'To do',
  doing: 'In progress',
  review: 'In review',
  done: 'Done',
}

export const maxLength = { name: 40, title: 120, comment: 1000 }
