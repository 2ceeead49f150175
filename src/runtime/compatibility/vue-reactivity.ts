// The checks of Vue that are synchronous and leave nothing behind, so a running app can make them too.
import {
  computed, effectScope, getCurrentInstance, isReactive, isReadonly, isRef, isShallow, onScopeDispose, reactive,
  shallowRef, toRaw, triggerRef, version, watch, watchEffect,
} from 'vue'
import type { App, EffectScope } from 'vue'
import { IS_CLIENT } from '../core/side'
import {
  dependsOn, effectsOf, ExternalRef, FLAG_PREFIX, IS_REACTIVE, IS_READONLY, IS_REF,
  isEmptyScope, isInScope, isObserved, isQueuedWatcher, isTracking, mayBeTracking, outsideComponent, RAW, SKIP,
  untracked, withComponentOf, withServerSetup,
} from '../core/vue-internals'
import { failedChecks, refuseIfFailed } from './check'
import type { Check } from './check'

const nothing = (): void => {}

/** Gives a check a scope of its own with live watchers, whatever is calling, and stops it afterwards. */
function inOwnScope(works: (scope: EffectScope) => boolean): () => boolean {
  return () => {
    const scope = effectScope(true)
    try {
      return withServerSetup(false, () => outsideComponent(() => scope.run(() => works(scope))!))
    }
    finally {
      scope.stop()
    }
  }
}

class ConstantRef extends ExternalRef<number> {
  get current(): number {
    return 1
  }

  get value(): number {
    this.track()
    return this.current
  }
}

export function reactivityChecks(): Check[] {
  return [{
    internals: '__VUE_INSTANCE_SETTERS__',
    affects: 'keeping entries and requests out of the current component',
    works() {
      const app = { _context: {} } as App
      const isSetAndLeft = (): boolean =>
        getCurrentInstance()?.appContext === app._context && !outsideComponent(getCurrentInstance)
      return withComponentOf(app, isSetAndLeft)
    },
  }, {
    internals: 'effect.fn or effect.deps',
    affects: 'keeping what a creator reads from its caller',
    works: inOwnScope(() => {
      const source = shallowRef(0)
      const reader = computed(() => untracked(() => source.value))
      const first = reader.value
      source.value++
      return first === 0 && reader.value === 0 && !isObserved(source)
    }),
  }, {
    internals: 'ref.dep, dep.activeLink or link.sub',
    affects: 'telling a tracked read from another',
    works: inOwnScope(() =>
      computed(() => isTracking() && mayBeTracking(shallowRef()) && !untracked(isTracking)).value),
  }, {
    internals: 'dep.subs, link.sub, link.prevSub or link.nextSub',
    affects: 'loading and keeping the entries that a page shows',
    works: inOwnScope(() => {
      const source = shallowRef(0)
      const derived = computed(() => source.value)
      const stops = [source, derived, source].map(read => watchEffect(() => read.value))
      const readers = new Set()
      isObserved(source, effect => void readers.add(effect))
      stops.forEach(stop => stop())
      return readers.size === 3 && !isObserved(source)
    }),
  }, {
    internals: 'effect.deps, link.dep, link.nextDep or dep.computed',
    affects: 'hydrating a component whose data has changed',
    works: inOwnScope((scope) => {
      const [first, last, unread] = [shallowRef(0), shallowRef(0), shallowRef(0)]
      const derived = computed(() => last.value)
      watchEffect(() => first.value + derived.value)
      const [effect] = effectsOf(scope)
      return dependsOn(effect!, first) && dependsOn(effect!, last) && !dependsOn(effect!, unread)
    }),
  }, {
    internals: 'scope.effects, scope.scopes, scope.deps or scope.cleanups',
    affects: 'ending an entry\'s watchers, and telling whose a watcher is',
    works: inOwnScope((scope) => {
      const [empty, withCleanup, withWatchers] = [effectScope(), effectScope(), effectScope()]
      withCleanup.run(() => onScopeDispose(nothing))
      withWatchers.run(() => [watchEffect(nothing), watchEffect(nothing)])
      const effects = effectsOf(scope)
      return isEmptyScope(empty) && !isEmptyScope(withCleanup) && !isEmptyScope(withWatchers)
        && effects.length === 2 && effects.every(effect => isInScope(effect, scope) && !isInScope(effect, empty))
    }),
  }, {
    internals: 'watcher.scheduler or watcher.flush',
    affects: 'keeping a queued watcher from another request\'s entries',
    works: inOwnScope((scope) => {
      for (const flush of ['pre', 'post', 'sync'] as const) watch(shallowRef(), nothing, { flush })
      return effectsOf(scope).map(isQueuedWatcher).join() === 'true,true,false'
    }),
  }, {
    internals: '__v_isRef, __v_isReactive, __v_isReadonly, __v_raw or __v_skip',
    affects: 'views, records and the guards of entries',
    works() {
      const [raw, skipped, asked] = [{}, { [SKIP]: true }, [] as PropertyKey[]]
      const spy = new Proxy({}, { get: (_target, key) => void asked.push(key) })
      for (const ask of [isRef, isReactive, isReadonly, isShallow, toRaw]) ask(spy)
      return isRef({ [IS_REF]: true }) && isReactive({ [IS_REACTIVE]: true }) && isReadonly({ [IS_READONLY]: true })
        && toRaw<object>({ [RAW]: raw }) === raw && reactive(skipped) === skipped
        && asked.every(key => String(key).startsWith(FLAG_PREFIX))
    },
  }, {
    internals: '__v_isShallow or ref.dep',
    affects: 'an entry\'s data, status and error',
    works: inOwnScope(() => {
      const own = new ConstantRef()
      const asRef = own as unknown as ReturnType<typeof shallowRef>
      let runs = 0
      watch(asRef, () => runs++, { flush: 'sync' })
      own.trigger()
      triggerRef(asRef)
      return isShallow(own) && runs === 2
    }),
  }]
}

/** Whether a queued watcher that is made here would ever run. */
export function areWatchersLive(): boolean {
  const scope = effectScope(true)
  let isRead = false
  scope.run(() => watch(() => isRead = true, nothing))
  scope.stop()
  return isRead
}

export function serverSetupCheck(): Check {
  return {
    internals: '__VUE_SSR_SETTERS__',
    affects: 'computeds and watchers of entries on the server',
    works: inOwnScope(() => areWatchersLive() && !withServerSetup(true, areWatchersLive)),
  }
}

// A fact about the installed Vue, and none about a request.
let isChecked = false

/** For a plain Vue app, which has no build step of ours, and a server, which may run on another Vue than its build. */
export function checkVue(...others: Check[]): void {
  if (isChecked) return
  const ofServer = IS_CLIENT ? [] : [serverSetupCheck(), ...others]
  refuseIfFailed('Vue', version, failedChecks([...reactivityChecks(), ...ofServer]))
  isChecked = true
}
