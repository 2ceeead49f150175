import type { Catalogue } from '../core/diagnostics'

export const writeCodes = {
  'bad-write': usage => [
    'A write got no id, an id twice, options that exclude each other, or something else in place of a function.',
    `Write ${usage}. Give it optimistic or value, not both. In mutateMany(), value is a function of the id, and no id can change. To change data with no request, use setData().`,
  ],
  'bad-optimistic': fault => [
    `An optimistic function ${fault}. So its change does not show until the answer has come.`,
    'Return a copy at once: old => ({ ...old, tags: [...old.tags, tag] }).',
  ],
  'bad-merge': fault => [
    `The request of a write has worked, but its ${fault}. The change stays, and the record loads again.`,
    'Let merge take every answer that the API gives, such as an empty one.',
  ],
  'other-record': id => [
    `A write was answered with a record whose id is ${id}, which is not the one that it changed. So the record loads again.`,
    'If that is the same record under a new id, add mayChangeId: true. To use a part of the answer, add merge.',
  ],
  'write-cancelled': () => [
    'A write was given up: it was discarded or overridden by a later one, its entry was removed or cleared, or the server has given its row no id.',
    'Catch the rejection. Its name is AbortError, and after a logout there is nothing to show for it.',
  ],
} satisfies Catalogue
