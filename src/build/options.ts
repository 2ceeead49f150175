import { diagnostics, stopBuild } from './diagnostics'

export interface StoreDefaults {
  /** In the browser, free an entry that nothing has used for this many milliseconds. */
  gcTime?: number
  /** In the browser, free the least recently used idle entries of a store that has more than this many. */
  max?: number
  /** Data that is older than this many milliseconds loads again when it is shown, or the visitor returns. */
  staleTime?: number
  /** A load or a write fails after this many milliseconds. */
  timeout?: number
}

export interface ModuleOptions {
  /** The options of every data store and list store. A definition's own option overrides one. */
  defaults?: StoreDefaults
  /**
   * The folders whose exports are auto-imported, sub-folders included. A relative one is looked up
   * in the app directory and the root of each layer.
   * @default ['cache-stores']
   */
  dirs?: string[]
  /**
   * On the server, refuse every use of an entry outside its own request. With `false` only another request's setup and
   * templates are refused, so a helper can show one visitor another's data.
   * @default true
   */
  strict?: boolean
  /**
   * On the server, keep `useNuxtApp()` and the composables that rest on it from answering for another request.
   * @default true
   */
  isolateNuxt?: boolean
  /**
   * On the server, give every Pinia `useStore()` its own request's Pinia.
   * @default true
   */
  isolatePinia?: boolean
  /** The default for every store: `useX()` counts as a use until its scope ends. */
  autoMountAndUnMount?: boolean
  /** The default for every store: clear it when its use count reaches zero. */
  autoClearUnused?: boolean
}

interface Rule {
  expected: string
  accepts: (value: unknown) => boolean
}

type Rules = Record<string, Rule>

const flag: Rule = { expected: 'true or false', accepts: value => typeof value === 'boolean' }

const duration = (least: number): Rule => ({
  expected: `a number of milliseconds from ${least}, or Infinity`,
  accepts: value => typeof value === 'number' && value >= least,
})

const rulesOfDefaults: Rules = {
  gcTime: duration(0),
  max: {
    expected: 'a whole number from 0, or Infinity',
    accepts: value => typeof value === 'number' && value >= 0 && Math.floor(value) === value,
  },
  staleTime: duration(0),
  timeout: duration(1),
}

const rules: Rules = {
  defaults: {
    expected: 'an object, such as { staleTime: 60_000 }',
    accepts: value => typeof value === 'object' && !!value && !Array.isArray(value),
  },
  dirs: {
    expected: 'a list of folders, such as [\'cache-stores\']',
    accepts: value => Array.isArray(value) && value.every(dir => typeof dir === 'string' && dir !== ''),
  },
  strict: flag,
  isolateNuxt: flag,
  isolatePinia: flag,
  autoMountAndUnMount: flag,
  autoClearUnused: flag,
}

const dataOptions = ['name', 'hydrate', 'key', 'server', 'refetchInterval', 'structuralSharing', 'detailFields']
const listOptions = ['where', 'sort', 'maxPages']

function fixFor(option: string, known: Rules): string {
  if (Object.hasOwn(rulesOfDefaults, option)) return `Write cacheStore: { defaults: { ${option} } }.`
  if (Object.hasOwn(rules, option)) return `Write cacheStore: { ${option} }.`
  if (dataOptions.includes(option)) return `Pass it to a definition: defineDataStore(loader, { ${option} }).`
  if (listOptions.includes(option)) return `Pass it to a definition: defineListStore(useRows, loadPage, { ${option} }).`
  return `The options are ${Object.keys(known).join(', ')}.`
}

function check(options: object, known: Rules, prefix: string): void {
  for (const [name, value] of Object.entries(options)) {
    const refuse = (fault: string, fix: string): never =>
      stopBuild(diagnostics['bad-module-option']({ option: prefix + name, fault, fix }))
    if (!Object.hasOwn(known, name)) refuse('is not an option', fixFor(name, known))
    const { expected, accepts } = known[name]!
    if (value === undefined || accepts(value)) continue
    const written = typeof value === 'number' ? value : JSON.stringify(value)
    refuse(`must be ${expected}, not ${written}`, 'Change the value, or leave the option out.')
  }
}

/** Throws for a misspelt or mistyped option. */
export function checkModuleOptions(options: ModuleOptions): void {
  check(options, rules, '')
  check(options.defaults ?? {}, rulesOfDefaults, 'defaults.')
}
