// The entry point `nuxt-cache-store/testing`.
import { unref } from 'vue'
import type { App } from 'vue'
import { definitions } from '../api/define'
import { setServing } from '../core/current-registry'
import { fail } from '../core/diagnostics'
import { findFeature } from '../core/features'
import { copyId } from '../core/ids'
import type { Definition, Slot } from '../core/model'
import { createRegistry, defaultRegistry, setDefaultRegistry } from '../core/registry'
import { clearStores, createStore, endRegistry } from '../core/store'
import { dataStore } from '../features/data-store'
import type { Options, OwnStore } from '../types'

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
   * @example registry.stub(usePersonStore, id => ({ fullName: `Person ${id}` }))
   */
  stub: <Entry, Id>(
    store: (() => Stubbable<Entry, Id>) | Stubbable<Entry, Id>,
    creator: (id: Id, store: OwnStore<Id>) => Stub<NoInfer<Entry>>,
  ) => void
  /** Ends every entry of this registry. */
  dispose: () => void
}

/** Gives a data store's stub a load that has the stub's data. */
function withData(slot: Slot, members: { data?: unknown }): object {
  const feature = findFeature(slot.store, dataStore)
  if (!feature) return members
  const value = unref(members.data)
  const own = feature.addLoad(slot, () => value, { value })
  return { ...own, ...members, data: own.data }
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
  const registry = createRegistry({ ...nuxt, options: { ...moduleOptions, ...options } })
  moduleOptionsOf.set(registry, moduleOptions)
  setServing(false)
  setDefaultRegistry(registry)

  return {
    install(app) {
      registry.app = nuxt?.app ?? app
    },
    stub(store, creator) {
      const definition = definitions.get(store) ?? fail('not-a-store')
      const stubbed: Definition = { ...definition, getRecord: undefined, create: (slot, handle) => withData(slot, creator(copyId(slot.id) as never, handle as never)) }
      const existing = registry.stores.get(definition)
      if (existing) {
        existing.definition = stubbed
        clearStores([existing])
      }
      else {
        registry.stores.set(definition, createStore(registry, stubbed))
      }
    },
    dispose: () => endRegistry(registry),
  }
}

// The module's options, apart from what each test added.
const moduleOptionsOf = new WeakMap<object, Options | undefined>()
