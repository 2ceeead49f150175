import { isContainer } from './ids'

/**
 * Returns `next`, with each part that equals the same part of `old` replaced by that. So what did not change stays the
 * same object, and nothing renders for it. It looks into arrays and plain objects, and edits neither value.
 */
export function shareEqualParts(old: unknown, next: unknown, results?: Map<unknown, unknown>): unknown {
  if (old instanceof Date && next instanceof Date) return +old === +next ? old : next
  if (old === next || !isContainer(old) || !isContainer(next) || Array.isArray(old) !== Array.isArray(next)) return next
  // A value can hold one object twice, or hold itself.
  if (results?.has(next)) return results.get(next)

  const keys = Object.keys(next)
  let isEqual = keys.length === Object.keys(old).length
  let result = next
  for (const key of keys) {
    const isInOld = Object.hasOwn(old, key)
    let part = next[key]
    if (isInOld && typeof part === 'object') {
      part = shareEqualParts(old[key], part, (results ??= new Map()).set(next, next))
    }
    isEqual &&= isInOld && Object.is(part, old[key])
    if (Object.is(part, next[key])) continue
    if (result === next) result = (Array.isArray(next) ? [...next] : { ...next }) as typeof next
    result[key] = part
  }
  if (isEqual) result = old
  results?.set(next, result)
  return result
}
