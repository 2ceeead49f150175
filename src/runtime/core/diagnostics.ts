import type { Definition } from './model'

export const DEV: boolean = process.env.NODE_ENV !== 'production'

type Wording = (detail: string) => [cause: string, fix: string]

/** Every code with its cause and fix. Production drops the wording and keeps the check. */
export const catalogue = {
  'no-request': () => [
    'It was used on the server outside the rendering of a page.',
    'Call useX() in a component, plugin, route middleware or a function that they call, not at module level or in a Nitro route.',
  ],
  'no-plugin': () => [
    'It was used on a server, where each app needs its own registry, and no such app is current.',
    'In Nuxt, add \'nuxt-cache-store\' to modules. In plain Vue, call app.use(cacheStorePlugin), and call useX() in setup or inside app.runWithContext().',
  ],
  'request-ended': () => [
    'A handle or view was used after its request ended.',
    'Call useX() where you need it. Do not keep the result at module level.',
  ],
  'foreign-request': () => [
    'A handle or view was used outside the request that took it.',
    'Call useX() where you need it. Do not keep the result at module level.',
  ],
  'server-watcher': () => [
    'It was used in a queued watcher on the server, where Vue runs the watchers of all requests in one batch.',
    'Watch in the browser only, or pass { flush: \'sync\' }.',
  ],
  'unsupported-server': () => [
    'The page is rendered outside a Nitro request, so its entries cannot be isolated.',
    'Use Nuxt\'s default server, on Nitro 2 or 3.',
  ],
  'foreign-pinia': () => [
    'Pinia would have answered with another request\'s store. This request has no Pinia yet, or has ended, or its code has just made another request\'s Pinia active.',
    'Use the store after Pinia\'s plugin and before the response, or take usePinia() early and pass it: useStore(pinia).',
  ],
  'pinia-in-watcher': () => [
    'This Pinia store was asked for in a queued watcher on the server. Vue runs the watchers of all requests in one batch, so the call throws whenever requests overlap.',
    'Call useStore() outside the watcher, or pass it the Pinia: useStore(pinia).',
  ],
  'no-async-context': () => [
    'This runtime has no AsyncLocalStorage, so requests are told apart by Nuxt\'s context, which can be wrong in a plain function after an await.',
    'On Cloudflare, add nodejs_compat or nodejs_als to compatibility_flags in the Wrangler configuration. Elsewhere, turn on the runtime\'s Node compatibility, or call useX() only in setup, plugins and middleware.',
  ],
  'bad-definition': name => [
    `Its ${name} is not a function.`,
    'Write defineCacheStore(id => ({ ... })) or defineRecordStore(getRecord, record => ({ ... })).',
  ],
  'bad-option': option => [
    `Its option ${option} has a value that it cannot take.`,
    'max is a whole number from 0, gcTime is milliseconds from 0, name is text, and the others are true or false.',
  ],
  'unknown-option': option => [
    `The option ${option} has no effect here.`,
    'A definition takes autoMountAndUnMount, autoClearUnused, name, hydrate, gcTime and max. Other places take the first two.',
  ],
  'id-as-options': () => [
    'useX() takes options, not an id.',
    'Write useX().get(id).',
  ],
  'record-not-found': id => [
    `getRecord found nothing for id ${id}.`,
    'Load the source first, check the id\'s type (a route parameter is a string) and the key of indexBy(), or use find(id).',
  ],
  'bad-id': () => [
    'The id is cyclic, or nested deeper than 32 levels.',
    'Use a flat id, such as a number, a string or [\'issue\', 7].',
  ],
  'async-creator': id => [
    `The creator returned a promise for id ${id}.`,
    'Keep the creator synchronous. Fetch with useEntryData() inside it, and write await store.load(id) in setup.',
  ],
  'bad-entry': id => [
    `The creator returned no object for id ${id}.`,
    'Return an object of refs, computeds and functions. An arrow function needs parentheses: id => ({ ... }).',
  ],
  'bad-record': id => [
    `getRecord returned something other than a record for id ${id}.`,
    'Return an object, or undefined when there is none. Do not return a promise or a ref.',
  ],
  'bad-source': () => [
    'The source of indexBy() is not a list.',
    'Pass an array, or a ref or getter of one: indexBy(() => usePeopleStore().list).',
  ],
  'cycle': path => [
    `Creators need each other: ${path}.`,
    'Move one of these get() calls into a computed.',
  ],
  'outside-creator': name => [
    `${name}() was called outside a creator.`,
    'Call it in the function that you pass to defineCacheStore(), before any await.',
  ],
  'bad-argument': usage => [
    'A composable in its creator got the wrong arguments.',
    `Write ${usage}.`,
  ],
  'no-pinia': () => [
    'The app has no Pinia yet.',
    'Add @pinia/nuxt to modules, and use the family after Pinia\'s plugin has run.',
  ],
  'bad-family': id => [
    `Its function returned no Pinia store definition for id ${id}.`,
    'Return defineStore(...) itself, without calling the result.',
  ],
  'pinia-id-clash': piniaId => [
    `Two ids give the Pinia id "${piniaId}".`,
    'Put the whole id in the Pinia id, and do not mix 7 with \'7\'.',
  ],
  'not-serialisable': what => [
    `The payload cannot hold ${what}.`,
    'Store plain data, add a payload reducer for the type, or set hydrate: false.',
  ],
  'not-a-store': () => [
    'stub() got something other than a store.',
    'Pass the useX function that a define function returned.',
  ],
  'id-type': id => [
    `The id ${id} is not cached, but its twin of another type is. 7 and '7' are different ids.`,
    'Convert route parameters, for example with Number(route.params.id).',
  ],
  'duplicate-name': () => [
    'Two definitions have this name, so neither hydrates.',
    'Give each its own name.',
  ],
  'defaults-in-request': () => [
    'setGlobalDefaultOptions() was called during a request, but it changes the whole process.',
    'Set the defaults under cacheStore in nuxt.config, or on the definition.',
  ],
  'shared-source': id => [
    `Two requests read the same reactive record for id ${id}. Its source is at module level, so one user's edits reach the next.`,
    'Keep the source in a Pinia store or in useState().',
  ],
  'still-loading': id => [
    `The server rendered id ${id} while it was loading.`,
    'Write await store.load(id) in setup.',
  ],
  'unrepeatable-ids': id => [
    `The server's has(), ids() or forEach() saw id ${id}, which the browser may not know while it hydrates.`,
    'Make such entries before the first has(), ids() or forEach(), in a store that hydrates and with plain ids, or show the list in <ClientOnly>.',
  ],
} satisfies Record<string, Wording>

export type Code = keyof typeof catalogue

export function explain(code: Code, definition?: Pick<Definition, 'name'>, detail: string = ''): string {
  const subject = definition ? ` in store "${definition.name ?? 'unnamed'}"` : ''
  const [cause, fix] = (catalogue[code] as Wording)(detail)
  return `[nuxt-cache-store] ${code}${subject}: ${cause} Fix: ${fix}`
}

export function fail(code: Code, definition?: Pick<Definition, 'name'>, detail?: string): never {
  throw Object.assign(new Error(DEV ? explain(code, definition, detail) : ['[nuxt-cache-store]', code, definition?.name, detail].join(' ')), { code })
}

export function warn(code: Code, definition?: Pick<Definition, 'name'>, detail?: string): void {
  console.warn(explain(code, definition, detail))
}
