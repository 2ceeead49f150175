// In the browser: ends what a getter has set up when nobody reads the getter any more.
import { getCurrentScope, onBeforeUnmount, onScopeDispose, queuePostFlushCb } from 'vue'
import type { Ref } from 'vue'
import { isOwned } from '../core/context'
import type { Registry } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { currentComponent, dependsOn, isObserved } from '../core/vue-internals'
import type { Instance } from '../core/vue-internals'

/** Vue does not tell when a template or a watcher stops reading, so the readers are counted this often. */
const POLL = 1000

export interface Held {
  hasSetUp: boolean
  /** Makes the readers run the getter again. */
  expire: () => void
  stop: () => void
}

interface Holds {
  /** By the ref that the getter's readers depend on. */
  getters: Map<Ref, Held>
  /** The components and scopes whose end brings a sweep. */
  users: WeakSet<object>
  /** A component can await between its setup and its first render, which makes it a reader. */
  mounting: Set<Instance>
  sweep: () => void
  timer?: ReturnType<typeof setTimeout>
}

const holdsByRegistry = new WeakMap<Registry, Holds>()

/** The effects of our own, each with the ref that its readers depend on, if it has any. */
const relays = new WeakMap<object, Ref | undefined>()

// True only during a sweep, which no server has.
let isSweeping = false

/** Whether readers are being told of a getter that was stopped. Reading it now would set it up again for nobody. */
export const isStoppingGetters = (): boolean => isSweeping

/** Says that an effect is no reader itself. It reads for those who depend on `readers`, or for nobody. */
export function passReadsOn(effect: object, readers?: Ref): void {
  relays.set(effect, readers)
}

function isRead(readers: Ref | undefined): boolean {
  return isObserved(readers, effect => !relays.has(effect) || isRead(relays.get(effect)))
}

function planSweep(holds: Holds): void {
  clearTimeout(holds.timer)
  holds.timer = holds.getters.size ? setTimeout(holds.sweep, POLL) : undefined
  // In Node the poll must not keep the process alive.
  if (!IS_CLIENT) holds.timer?.unref?.()
}

function createHolds(registry: Registry): Holds {
  function release(readers: Ref, held: Held): void {
    holds.getters.delete(readers)
    isSweeping = true
    held.stop()
    held.expire()
    isSweeping = false
  }

  const holds: Holds = {
    getters: new Map(),
    users: new WeakSet(),
    mounting: new Set(),
    sweep() {
      for (const component of holds.mounting) if (component.isMounted) holds.mounting.delete(component)
      for (const [readers, held] of holds.mounting.size ? [] : holds.getters) {
        if (!(held.hasSetUp ? isRead(readers) : isObserved(readers))) release(readers, held)
      }
      planSweep(holds)
    },
  }
  registry.cleanups.add(() => {
    holds.getters.forEach((held, readers) => release(readers, held))
    planSweep(holds)
  })
  holdsByRegistry.set(registry, holds)
  return holds
}

export function holdWhileRead(registry: Registry, readers: Ref, held: Held): void {
  const holds = holdsByRegistry.get(registry) ?? createHolds(registry)
  holds.getters.set(readers, held)
  if (!holds.timer) planSweep(holds)
}

/** Call it after a read. The end of the calling component or scope may be the end of the last reader. */
export function noteReader(registry: Registry): void {
  const holds = holdsByRegistry.get(registry)
  if (!holds?.getters.size) return
  const component = currentComponent()
  const user = component ?? getCurrentScope()
  if (!user || holds.users.has(user) || !(component || isOwned(getCurrentScope(), registry))) return
  holds.users.add(user)
  function leave(): void {
    holds!.mounting.delete(component!)
    queuePostFlushCb(holds!.sweep)
  }
  if (!component) return onScopeDispose(leave)
  if (!component.isMounted && !component.isUnmounted) holds.mounting.add(component)
  onBeforeUnmount(leave, component)
}

/** Makes the composables that a computed depends on set up again. */
export function expireSetUps(registry: Registry, computed: object): void {
  holdsByRegistry.get(registry)?.getters.forEach((held, readers) => {
    if (held.hasSetUp && dependsOn(computed, readers)) held.expire()
  })
}
