import type { FolderCode } from '../dev/wording'
import type { Definition, Store } from './model'
import { IS_CLIENT } from './side'

export const DEV: boolean = process.env.NODE_ENV !== 'production'

/**
 * Whether a programmer's arguments are checked. Nuxt's production bundle for the browser leaves that to development
 * and to the server. What an API answers is checked everywhere.
 */
export const CHECKS: boolean = DEV || !IS_CLIENT

/** Codes with their cause and fix. Production drops the wording, except the core's on a server. */
export type Catalogue = Record<string, (detail: string) => [cause: string, fix: string]>

/** compatibility/check.ts says what has changed, and adds a version that works. */
const changedInternals: Catalogue[string] = change => [`${change}.`, 'Update nuxt-cache-store, or pin the library.']

/** The codes of the core and of requests. Each other folder has its own `diagnostics.ts`. */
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
    'A handle, view or entry was used after its request ended.',
    'Call useX() where you need it. Do not keep the result at module level.',
  ],
  'foreign-request': () => [
    'A handle, view or entry was used outside the request that took it.',
    'Call useX() where you need it. Do not keep the result at module level. '
    + 'In a queue that requests share, use it inside nuxtApp.runWithContext().',
  ],
  'unsupported-vue': changedInternals,
  'unsupported-nuxt': changedInternals,
  'unsupported-nitro': changedInternals,
  'unsupported-pinia': changedInternals,
  'foreign-render': () => [
    'The page is rendered outside the async context of its own request.',
    'Look for server code that calls the handler from a queue. Let it await its turn, and then call the handler.',
  ],
  'request-expired': () => [
    'A page was still being rendered after five minutes, so its entries were ended. Its host may have dropped it.',
    'Look for a load, a plugin or a middleware that never settles, and give it a timeout.',
  ],
  'loader-failed': () => [
    'Its loader threw an error with no HTTP status. The page gets only the status 500.',
    'Mend the cause, which follows. For a failure that you expect, throw createError({ statusCode }).',
  ],
  'shared-computed': getter => [
    `This computed holds one request's value, and was read by code that may be another request's: ${getter}.`,
    'Make it in setup, a creator or a Pinia store. In a queue or a watcher, read it inside nuxtApp.runWithContext().',
  ],
  'shared-record': () => [
    'An entry wrote to a record that several requests read, so one user\'s edit would reach the others.',
    'Give each request its own records: keep the source in a Pinia store or in useState(), and copy a constant that it starts from.',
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
    'This Pinia store was asked for in a queued watcher on the server. '
    + 'Vue runs the watchers of all requests in one batch, so the call can throw when requests overlap.',
    'Call useStore() outside the watcher, or pass it the Pinia: useStore(pinia).',
  ],
  'no-async-context': () => [
    'This runtime has no AsyncLocalStorage, so requests cannot be told apart, and a production server renders no page.',
    'On Cloudflare, add nodejs_compat or nodejs_als to compatibility_flags in the Wrangler configuration. Elsewhere, turn on the runtime\'s Node compatibility.',
  ],
  'bad-definition': name => [
    `Its ${name} is not a function.`,
    'Write defineCacheStore(id => ({ ... })), defineRecordStore(getRecord, record => ({ ... })) or defineDataStore(id => promise).',
  ],
  'bad-option': option => [
    `Its option ${option} has a value that it cannot take.`,
    'max is a whole number from 0, size and maxPages from 1. gcTime and staleTime are milliseconds from 0, timeout and refetchInterval from 1. name is text, key is a field\'s name or a function, detailFields is an array of field names and does not go with fromLists(), where and sort are functions, and the others are true or false.',
  ],
  'unknown-option': option => [
    `The option ${option} has no effect here.`,
    'Every place takes autoMountAndUnMount and autoClearUnused. A definition adds name, hydrate, gcTime and max, a data store or a list store key, server, timeout, staleTime, refetchInterval and structuralSharing, a data store detailFields, and a list store where, sort and maxPages.',
  ],
  'id-as-options': () => [
    'useX() takes options, not an id.',
    'Write useX().get(id).',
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
  'cycle': path => [
    `Creators need each other: ${path}.`,
    'Move one of these get() calls into a computed. Loads that await each other cannot work: let one of them not wait.',
  ],
  'setup-composable': message => [
    `Its creator called a composable that needs a component, and a creator runs in none (${message}).`,
    'Use the app\'s own instance. For useI18n() that is useNuxtApp().$i18n.',
  ],
  'outside-creator': name => [
    `${name}() was called outside a creator.`,
    'Call it in the function that you pass to defineCacheStore(), before any await.',
  ],
  'bad-argument': usage => [
    'A composable got the wrong arguments.',
    `Write ${usage}.`,
  ],
  'not-a-store': () => [
    'stub() got something other than a store.',
    'Pass the useX function that a define function returned.',
  ],
  'id-type': id => [
    `The id ${id} is not cached, but its twin of another type is. 7 and '7' are different ids.`,
    'Convert route parameters, for example with Number(route.params.id).',
  ],
  'defaults-in-request': () => [
    'setGlobalDefaultOptions() was called during a request, but it changes the whole process.',
    'Set the defaults under cacheStore in nuxt.config, or on the definition.',
  ],
} satisfies Catalogue

export type Code = keyof typeof catalogue | FolderCode

/** In development: the wording of the other folders' codes. */
export const wording: Catalogue = {}

export function explain(code: Code, definition?: Pick<Definition, 'name'>, detail: string = ''): string {
  const subject = definition ? ` in store "${definition.name ?? 'unnamed'}"` : ''
  const [cause, fix] = ((catalogue as Catalogue)[code] ?? wording[code]!)(detail)
  return `[nuxt-cache-store] ${code}${subject}: ${cause} Fix: ${fix}`
}

function describe(code: Code, definition?: Pick<Definition, 'name'>, detail?: string): string {
  return DEV || (import.meta.server && code in catalogue)
    ? explain(code, definition, detail)
    : ['[nuxt-cache-store]', code, definition?.name, detail].join(' ')
}

export function createError(code: Code, definition?: Pick<Definition, 'name'>, detail?: string): Error {
  return Object.assign(new Error(describe(code, definition, detail)), { code })
}

export function fail(code: Code, definition?: Pick<Definition, 'name'>, detail?: string): never {
  throw createError(code, definition, detail)
}

/** A server's log keeps the wording in production too. */
export function warn(code: Code, definition?: Pick<Definition, 'name'>, detail?: string): void {
  console.warn((IS_CLIENT ? describe : explain)(code, definition, detail))
}

// Which warnings have been given for a store. It holds only codes.
const warned = /* @__PURE__ */ new WeakMap<Store, Set<Code>>()

export function warnOnce(code: Code, store: Store, detail: string): void {
  const codes = warned.get(store) ?? new Set()
  if (codes.has(code)) return
  warned.set(store, codes.add(code))
  warn(code, store.definition, detail)
}
