// The entry point `nuxt-cache-store/testing`.
import type { App } from 'vue'
import { setServing } from '../core/current-registry'
import { fail } from '../core/diagnostics'
import { createRegistry, defaultRegistry, setDefaultRegistry } from '../core/registry'
import { clearStores, createStore, definitions, endRegistry } from '../core/store'
import type { Options, OwnStore } from '../types'
import { afterThisTurn, settle } from './settle'
import { stubDefinition } from './stubs'
import type { StubCreator } from './stubs'

/** Some of an entry's members, each as its value or as a ref of it. */
type Stub<Entry> = { [K in keyof Entry]?: Entry[K] | { readonly value: Entry[K] } }

/** What tells a handle's entry and id. */
interface Stubbable<Entry, Id> {
  forEach: (visit: (entry: Entry, id: Id) => void) => void
}

export interface TestingRegistry {
  /** Makes the registry a Vue plugin, so that creators can `inject` what the test's app provides. */
  install: (app: App) => void
  /**
   * Replaces a store's creator in this registry. The stub gets the id, so a record store needs no source.
   * A data store's stub makes no request: its `data` is loaded already, and `setData` changes it.
   * A list store's stub gives the `ids` of its one page.
   * @example registry.stub(usePersonStore, id => ({ fullName: `Person ${id}` }))
   */
  stub: <Entry, Id>(
    store: (() => Stubbable<Entry, Id>) | Stubbable<Entry, Id>,
    creator: (id: Id, store: OwnStore<Id>) => Stub<NoInfer<Entry>>,
  ) => void
  /**
   * Resolves when no load or write is under way, and what they brought has rendered. It works under fake timers too.
   * @example await registry.settle()
   */
  settle: () => Promise<void>
  /** Ends every entry of this registry. */
  dispose: () => void
}

/**
 * Ends the entries of the previous test and makes a fresh registry the current one.
 * Under `@nuxt/test-utils` it keeps the Nuxt app's context and the module's options.
 * @example beforeEach(() => { registry = createTestingRegistry() })
 */
export function createTestingRegistry(options?: Options): TestingRegistry {
  const previous = defaultRegistry()
  endRegistry(previous)
  const nuxt = previous.page && previous
  const moduleOptions = nuxt && (moduleOptionsOf.has(nuxt) ? moduleOptionsOf.get(nuxt) : nuxt.options)
  const registry = createRegistry({ ...nuxt, afterThisTurn, options: { ...moduleOptions, ...options } })
  moduleOptionsOf.set(registry, moduleOptions)
  setServing(false)
  setDefaultRegistry(registry)

  return {
    install(app) {
      registry.app = nuxt?.app ?? app
    },
    stub(store, creator) {
      const definition = definitions.get(store) ?? fail('not-a-store')
      const stubbed = stubDefinition(definition, creator as unknown as StubCreator, () =>
        registry.stores.get(definition)!,
      )
      const existing = registry.stores.get(definition)
      if (existing) {
        existing.definition = stubbed
        clearStores([existing])
      }
      else {
        registry.stores.set(definition, createStore(registry, stubbed))
      }
    },
    settle: () => settle(registry),
    dispose: () => endRegistry(registry),
  }
}

// The module's options, apart from what each test added.
const moduleOptionsOf = new WeakMap<object, Options | undefined>()
