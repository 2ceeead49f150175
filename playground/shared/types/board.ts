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
  /** The last change that the server had made by then. */
  revision: number
}

export interface Issue {
  id: number
  title: string
  description: string
  status: Status
  /** A column shows the lowest first. It can be a fraction, so a move changes no other issue. */
  place: number
  points: number
  assigneeId: number
  reporterId: number
  labelIds: number[]
  /** A deleted issue is kept, so that it can be restored. */
  deleted: boolean
}

export type IssueChanges = Partial<Pick<Issue, 'title' | 'status' | 'place' | 'assigneeId' | 'deleted'>>

export interface IssueComment {
  /** The browser chooses it, so a comment that is sent twice is still one comment. */
  id: string
  issueId: number
  authorId: number
  postedAt: number
  text: string
  /** Only its author sees it. */
  private: boolean
}

/** An issue's comments, as one user sees them. */
export interface Thread {
  issueId: number
  userId: number
}

export interface Note {
  issueId: number
  text: string
}

export type Filter = Record<'q' | 'status' | 'assignee', string>

export interface SearchPage {
  items: Issue[]
  next: number | null
  total: number
}

/** A message of the event stream. One with no issues and no comment is a greeting, or a change of a person. */
export interface News {
  /** The revision that it follows. A tab that had another has missed something. */
  after: number
  revision: number
  /** The tab that has changed the issues. */
  tab?: string
  issues?: Issue[]
  comment?: IssueComment
}

export interface Session {
  userId: number
  /** In the browser, while a switch of user is on its way. */
  chosenId?: number
}
