import { diagnostics, stopBuild } from './diagnostics'

export interface ModuleOptions {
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

const flag: Rule = { expected: 'true or false', accepts: value => typeof value === 'boolean' }

const rules: Record<string, Rule> = {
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

const definitionOptions = ['name', 'hydrate', 'gcTime', 'max']
const dataOptions = ['key', 'server', 'timeout', 'staleTime', 'refetchInterval', 'structuralSharing']

function fixFor(option: string): string {
  if (definitionOptions.includes(option)) return `Pass it to a definition: defineCacheStore(creator, { ${option} }).`
  if (dataOptions.includes(option)) return `Pass it to a definition: defineDataStore(loader, { ${option} }).`
  return `The options are ${Object.keys(rules).join(', ')}.`
}

/** Throws for a misspelt or mistyped option. */
export function checkModuleOptions(options: ModuleOptions): void {
  for (const [option, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, option)) {
      stopBuild(diagnostics['bad-module-option']({ option, fault: 'is not an option', fix: fixFor(option) }))
    }
    const { expected, accepts } = rules[option]!
    if (value === undefined || accepts(value)) continue
    stopBuild(
      diagnostics['bad-module-option']({
        option,
        fault: `must be ${expected}, not ${JSON.stringify(value)}`,
        fix: 'Change the value, or leave the option out.',
      }),
    )
  }
}
