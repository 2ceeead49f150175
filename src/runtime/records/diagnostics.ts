import type { Catalogue } from '../core/diagnostics'

export const recordCodes = {
  'record-not-found': id => [
    `getRecord found nothing for id ${id}.`,
    'Load the source first, check the id\'s type (a route parameter is a string) and the key of indexBy(), or use find(id).',
  ],
  'bad-record': id => [
    `getRecord returned something other than a record for id ${id}.`,
    'Return an object, or undefined when there is none. Do not return a promise or a ref.',
  ],
  'bad-source': () => [
    'The source of indexBy() or groupBy() is not a list.',
    'Pass an array, or a ref or getter of one: indexBy(() => usePeopleStore().list).',
  ],
  'restless-getter': getter => [
    `A source or a getRecord keeps waking itself: ${getter}.`,
    'Let it only read. Move what writes, or what starts a load at each call, to a component or a plugin.',
  ],
  'shared-source': id => [
    `Two requests read the same reactive record for id ${id}. Its source is at module level, so one user's edits reach the next.`,
    'Keep the source in a Pinia store or in useState().',
  ],
} satisfies Catalogue
