// The entry point `nuxt-cache-store/testing`.
import type { App } from 'vue'
import { clearRegistry } from '../core/clear'
import { createStore, definitions } from '../core/define'
import { fail } from '../core/diagnostics'
import type { Definition } from '../core/model'
import { createRegistry, fallbackRegistry, setFallbackRegistry } from '../core/registry'
import { setServing } from '../core/current-registry'
import { clearStore } from '../core/store'
import type { Handle, Options, OwnStore } from '../core/types'

/** Some of an entry's members, each as its value or as a ref of it. */
type Stub<Entry> = { [K in keyof Entry]?: Entry[K] | { readonly value: Entry[K] } }

export interface TestingRegistry {
  /** Makes the registry a Vue plugin, so that creators can `inject` what the test's app provides. */
  install: (app: App) => void
  /**
   * Replaces a store's creator in this registry. The stub gets the id, so a record store needs no source.
   * @example registry.stub(usePersonStore, id => ({ fullName: `Person ${id}` }))
   */
  stub: <Entry, Id>(
    store: (() => Handle<Entry, unknown, Id>) | Handle<Entry, unknown, Id>,
    creator: (id: Id, store: OwnStore<Id>) => Stub<NoInfer<Entry>>,
  ) => void
  /** Ends every entry of this registry. */
  dispose: () => void
}

/**
 * Ends the entries of the previous test and makes a fresh registry the current one.
 * Under `@nuxt/test-utils` it keeps the Nuxt app's context and the module's options.
 * @example beforeEach(() => { registry = createTestingRegistry() })
 */
export function createTestingRegistry(options?: Options): TestingRegistry {
  const previous = fallbackRegistry()
  clearRegistry(previous)
  const nuxt = previous.page && previous
  const moduleOptions = nuxt && (moduleOptionsOf.has(nuxt) ? moduleOptionsOf.get(nuxt) : nuxt.options)
  const registry = createRegistry({ ...nuxt, options: { ...moduleOptions, ...options } })
  moduleOptionsOf.set(registry, moduleOptions)
  setServing(false)
  setFallbackRegistry(registry)

  return {
    install(app) {
      registry.app = nuxt?.app ?? app
    },
    stub(store, creator) {
      const definition = definitions.get(store) ?? fail('not-a-store')
      const stubbed: Definition = { ...definition, exists: undefined, create: (slot, handle) => creator(slot.id as never, handle) }
      const existing = registry.stores.get(definition)
      if (existing) {
        existing.definition = stubbed
        clearStore(existing)
      }
      else {
        registry.stores.set(definition, createStore(registry, stubbed))
      }
    },
    dispose: () => clearRegistry(registry),
  }
}

// The module's options, apart from what each test added.
const moduleOptionsOf = new WeakMap<object, Options | undefined>()
