// A hydration must see what the server rendered, however much has changed since. So while a component hydrates,
// the refs that came from the server have the server's values again. That moment is synchronous: no queued watcher,
// event or paint falls in it.
import { onBeforeMount, onScopeDispose, toRaw } from 'vue'
import type { Ref } from 'vue'
import { addHooks, useFeature } from '../core/features'
import type { Registry, Slot, Store } from '../core/model'
import { attempt } from '../core/signals'
import { afterFirstRender, currentComponent, isHydratingComponent, isRenderingTemplate, untracked } from '../core/vue-internals'
import type { Instance } from '../core/vue-internals'

type Rewindable = Pick<Ref<unknown>, 'value'>

interface Rewinder {
  add: (ref: Rewindable, sent: unknown) => void
  remove: (ref: Rewindable) => void
}

const rewinders = new WeakMap<Registry, Rewinder>()

/** A look at a load's ref must not start the load. */
const peek = (ref: Rewindable): unknown => 'current' in ref ? ref.current : ref.value

const holds = (ref: Rewindable, value: unknown): boolean => Object.is(toRaw(peek(ref)), toRaw(value))

function createRewinder(registry: Registry): Rewinder {
  const page = registry.page!
  const sentValues = new Map<Rewindable, unknown>()
  const seen = new WeakSet<Instance>()
  /** While a component hydrates: the present values of the refs that were rewound. */
  let present: Map<Rewindable, unknown> | undefined

  function rewind(sent: unknown, ref: Rewindable): void {
    if (holds(ref, sent)) return
    present!.set(ref, peek(ref))
    attempt(() => ref.value = sent)
  }

  function returnToPresent(): void {
    const values = present
    present = undefined
    untracked(() => values?.forEach((value, ref) => {
      // A write during the hydration is newer than both.
      if (holds(ref, sentValues.get(ref))) attempt(() => ref.value = value)
    }))
  }

  function rewindFor(component: Instance): void {
    if (present) return
    present = new Map()
    untracked(() => sentValues.forEach(rewind))
    afterFirstRender(component, returnToPresent)
    // For a hydration that throws.
    queueMicrotask(returnToPresent)
  }

  function noteComponent(): void {
    const component = currentComponent()
    if (!isHydratingComponent(component) || seen.has(component) || (page.host.isHydrating && !page.hasChanged)) return
    seen.add(component)
    // Setup sees the present, so that it copies nothing old.
    if (isRenderingTemplate()) rewindFor(component)
    else onBeforeMount(() => rewindFor(component), component)
  }

  // Any store's entry can lead to a rewindable ref.
  const watchComponents = (store: Store): void => addHooks(store, { accessed: noteComponent })
  registry.features = [...registry.features, watchComponents]
  for (const store of registry.stores.values()) useFeature(store, watchComponents)

  return {
    add(ref, sent) {
      sentValues.set(ref, sent)
      if (present) rewind(sent, ref)
    },
    remove: ref => sentValues.delete(ref),
  }
}

/** Notes the value that a ref of the entry being created had on the server. */
export function rewindWhileHydrating({ store: { registry }, scope }: Slot, ref: Rewindable, sent: unknown): void {
  if (!rewinders.has(registry)) rewinders.set(registry, createRewinder(registry))
  const { add, remove } = rewinders.get(registry)!
  add(ref, sent)
  scope!.run(() => onScopeDispose(() => remove(ref)))
}
