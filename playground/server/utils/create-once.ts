// Part of the stand-in database, so all requests share it on purpose.
const results = new Map<string, unknown>()

/** A client whose answer was lost sends its `requestId` again, and gets the first result. */
export function createOnce<T>(scope: string, requestId: unknown, create: () => T): T {
  if (requestId === undefined) return create()
  const key = `${scope} ${parseText(requestId, 'key')}`
  if (!results.has(key)) results.set(key, create())
  return results.get(key) as T
}
