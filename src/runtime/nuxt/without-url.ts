/** The path and query that a failed `$fetch` asked for, unless that is only `/`. */
function pathOf(request: unknown): string | undefined {
  const url = typeof request === 'string' ? request : (request as Request | undefined)?.url
  if (!url || !URL.canParse(url, 'http://localhost')) return
  const { pathname, search } = new URL(url, 'http://localhost')
  return pathname + search === '/' ? undefined : pathname + search
}

function omit(value: unknown, path: string): unknown {
  if (typeof value === 'string') return value.includes(path) ? undefined : value
  if (Array.isArray(value)) return value.map(item => omit(item, path))
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, omit(item, path)]))
}

/** A part of a response, without the strings that repeat the URL of its request, as Nitro's error body does. */
export function withoutUrl<T>(value: T, request: unknown): T | undefined {
  const path = pathOf(request)
  return path ? omit(value, path) as T : value
}
