import type { H3Event } from 'h3'

// Part of the stand-in database, so all requests share it on purpose.
const listeners = new Set<(news: News) => void>()
// From the time, so that a tab can tell a restart too.
let revision = Date.now()

export const currentRevision = (): number => revision

/** Tells every open tab of a change. All may read it, so it must hold nothing private. */
export function publish(event: H3Event, changed: Pick<News, 'issues' | 'comment'> = {}): void {
  const news = { after: revision, revision: ++revision, tab: getHeader(event, 'x-tab'), ...changed }
  for (const listener of listeners) listener(news)
}

/** The listener hears the present revision at once. Returns a function that stops it. */
export function subscribe(listener: (news: News) => void): () => void {
  listener({ after: revision, revision })
  listeners.add(listener)
  return () => listeners.delete(listener)
}
