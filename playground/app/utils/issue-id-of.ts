import type { RouteLocationNormalized } from 'vue-router'

/** The id that an issue's address names. A negative one is temporary, and only the tab that made it up knows it. */
export function issueIdOf(route: RouteLocationNormalized): number | undefined {
  const text = String(route.params.id)
  // A route parameter is text, and '7' is another id than 7.
  return /^-\d+$/.test(text) ? useIssueStore().peek(Number(text))?.id : parseId(text)
}
