// Only the browser sends changes, so no request on the server sees this.
const lastSent = new Map<string, Promise<unknown>>()

/** Sends a change once the earlier ones with its key are answered, so the server ends with the last one. */
export function inOrder<T>(key: string, send: () => Promise<T>): Promise<T> {
  const answer = (lastSent.get(key) ?? Promise.resolve()).then(send, send)
  lastSent.set(key, answer)
  return answer
}
