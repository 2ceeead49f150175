import type { H3Event } from 'h3'
import { createSampleData } from './sample-data'

/** Stands in for a database, so all requests share it on purpose. A restart resets it. */
export const database = createSampleData()

export const findPerson = (id: unknown) => database.people.find(person => person.id === id)

function notFound(what: string): never {
  throw createError({ statusCode: 404, message: `There is no such ${what}.` })
}

export function issueOfRoute(event: H3Event): Issue {
  return database.issues.get(Number(getRouterParam(event, 'id'))) ?? notFound('issue')
}

export function personOfRoute(event: H3Event): Person {
  return findPerson(Number(getRouterParam(event, 'id'))) ?? notFound('person')
}
