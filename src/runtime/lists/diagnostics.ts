import type { Catalogue } from '../core/diagnostics'

export const listCodes = {
  'bad-page': () => [
    'Its loader answered with a page that is neither an array nor has an array in items.',
    'Return the records or their ids, or { items, next }.',
  ],
  'bad-row': key => [
    `A record has no "${key}".`,
    'Name the field that holds the id with the option key. The request of insert() must answer with the saved record.',
  ],
  'repeated-cursor': cursor => [
    `A page's next is ${cursor}, which the list has loaded already. The list ends there.`,
    'Pass the cursor on to the API, and return null as next on the last page.',
  ],
} satisfies Catalogue

declare module '../core/diagnostics' {
  interface Catalogues {
    lists: typeof listCodes
  }
}
