// The demo has no passwords: the cookie simply names a person. A real app needs a signed session.
import type { H3Event } from 'h3'

export function currentUser(event: H3Event): Person {
  return findPerson(Number(getCookie(event, 'user'))) ?? database.people[0]!
}

/** Tabs share the cookie, so a tab says who it takes the user to be, and is refused when that has changed. */
export function confirmedUser(event: H3Event): Person {
  const user = currentUser(event)
  if (parseId(getQuery(event).userId) !== user.id) {
    throw createError({ statusCode: 409, message: `You are now signed in as ${user.name}.` })
  }
  return user
}

export function setCurrentUser(event: H3Event, id: number): void {
  setCookie(event, 'user', String(id), { httpOnly: true, sameSite: 'lax' })
}
