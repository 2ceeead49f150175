// A list's data as the payload has it. docs/payload.md describes the format.
import type { Page, Pages } from './pages'

interface ListPayload extends Omit<Pages, 'pages'> {
  pages: unknown[][]
  /** The `next` of each page. There is one for the last page only if the list goes on. */
  cursors: unknown[]
  /** What else each page has, if any has more. */
  details?: Pick<Page, 'prev' | 'namesRows' | 'filled'>[]
}

export function fromPayload({ pages, cursors, details, ...others }: ListPayload): Pages {
  return { ...others, pages: pages.map((ids, index) => ({ ids, next: cursors[index], ...details?.[index] })) }
}

export function toPayload({ pages, rest, anchor, added }: Pages): ListPayload {
  const cursors = pages.map(page => page.next)
  if (cursors.at(-1) === undefined) cursors.pop()
  const details = pages.map(({ prev, namesRows, filled }) =>
    ({ ...prev !== undefined && { prev }, ...namesRows && { namesRows }, ...filled && { filled } }))
  return {
    pages: pages.map(page => page.ids),
    cursors,
    rest,
    ...details.some(detail => Object.keys(detail).length) && { details },
    ...anchor && { anchor },
    ...!!added && { added },
  }
}
