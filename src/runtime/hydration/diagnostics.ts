import type { Catalogue } from '../core/diagnostics'

export const hydrationCodes = {
  'bad-payload': () => [
    'payload.cacheStores is damaged, so it is ignored and entries start afresh.',
    'Look for a plugin, a payload reducer or a proxy that changes the payload.',
  ],
  'not-serialisable': what => [
    `The payload cannot hold ${what}.`,
    'Store plain data, add a payload reducer for the type, or set hydrate: false.',
  ],
  'unrepeatable-ids': id => [
    `The server's has(), ids() or forEach() saw id ${id}, which the browser may not know while it hydrates.`,
    'Make such entries before the first has(), ids() or forEach(), in a store that hydrates and with plain ids, or show the list in <ClientOnly>.',
  ],
  'duplicate-name': () => [
    'Two definitions have this name, so neither hydrates.',
    'Give each its own name.',
  ],
} satisfies Catalogue
