// The demo has no passwords: the cookie simply names a person. A real app needs a signed session.
import type { H3Event } from 'h3'

export function currentUser(event: H3Event): Person {
  return findPerson(Number(getCookie(event, 'user'))) ?? database.people[0]!
}

export function setCurrentUser(event: H3Event, id: number): void {
  setCookie(event, 'user', String(id), { httpOnly: true, sameSite: 'lax' })
}
