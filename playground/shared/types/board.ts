export type Status = 'backlog' | 'todo' | 'doing' | 'review' | 'done'

export interface Person {
  id: number
  name: string
  hue: number
}

export interface Label {
  id: number
  name: string
  hue: number
}

export interface Workspace {
  people: (Person & { openIssues: number })[]
  labels: Label[]
  issueCount: number
}

export interface Issue {
  id: number
  title: string
  description: string
  status: Status
  points: number
  assigneeId: number
  reporterId: number
  labelIds: number[]
  /** A deleted issue is kept, so that it can be restored. */
  deleted: boolean
}

export type IssueChanges = Partial<Pick<Issue, 'title' | 'status' | 'assigneeId' | 'deleted'>>

export interface IssueComment {
  id: number
  authorId: number
  text: string
  /** Only its author gets it from the API. */
  private: boolean
}

export interface Note {
  issueId: number
  text: string
}

/** An unsent comment. */
export interface Draft {
  text: string
  requestId: string
}

export type Filter = Record<'q' | 'status' | 'assignee', string>

export interface SearchPage {
  items: Issue[]
  next: number | null
  total: number
}

export interface Session {
  userId: number
  /** In the browser, while a switch of user is on its way. */
  chosenId?: number
}
