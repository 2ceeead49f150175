/** What shows that a string repeats the URL of a failed `$fetch`: its path and query, or one pair of that query. */
function partsOf(request: unknown): string[] {
  const url = typeof request === 'string' ? request : (request as Request | undefined)?.url
  if (!url || !URL.canParse(url, 'http://localhost')) return []
  const { pathname, search, searchParams } = new URL(url, 'http://localhost')
  // An HTML body escapes `/` and `&`, and a router may have decoded the values.
  const pairs = [...search.slice(1).split('&'), ...[...searchParams].map(pair => pair.join('='))]
  return [pathname + search, ...pairs.filter(pair => /=./.test(pair))].filter(part => part !== '/')
}

function omit(value: unknown, parts: string[]): unknown {
  if (typeof value === 'string') return parts.some(part => value.includes(part)) ? undefined : value
  if (Array.isArray(value)) return value.map(item => omit(item, parts))
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, omit(item, parts)]))
}

/** A part of a response, without the strings that repeat the URL of its request, as Nitro's error body does. */
export function withoutUrl<T>(value: T, request: unknown): T | undefined {
  const parts = partsOf(request)
  return parts.length ? omit(value, parts) as T : value
}
