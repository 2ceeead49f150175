import type { H3Event } from 'h3'
import { createSampleData } from './sample-data'

/** Stands in for a database, so all requests share it on purpose. A restart resets it. */
export const database = createSampleData()

export const findPerson = (id: unknown): Person | undefined => database.people.find(person => person.id === id)

export const liveIssues = (): Issue[] => [...database.issues.values()].filter(issue => !issue.deleted)

export function notFound(what: string): never {
  throw createError({ statusCode: 404, message: `There is no such ${what}.` })
}

export function issueOfRoute(event: H3Event, { evenIfDeleted = false } = {}): Issue {
  const issue = database.issues.get(parseId(getRouterParam(event, 'id')) ?? 0)
  return issue && (evenIfDeleted || !issue.deleted) ? issue : notFound('issue')
}

export function personOfRoute(event: H3Event): Person {
  return findPerson(parseId(getRouterParam(event, 'id'))) ?? notFound('person')
}
