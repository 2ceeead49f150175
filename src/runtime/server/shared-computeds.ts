// A computed at module level keeps one request's value for the next. Reading its cached value runs none of our code,
// so it cannot be refused. A computed that asks for a store in two requests is such a one, and is named in a warning.
import { shallowRef, triggerRef } from 'vue'
import type { Ref } from 'vue'
import { warn } from '../core/diagnostics'
import type { Definition } from '../core/model'
import { computedReading, getterOf, isObserved } from '../core/vue-internals'
import type { ServerRequest } from './requests'

const LONGEST_QUOTE = 200

/** A computed's first request, and a ref that the computed depends on. `null` once it has been reported. */
type FirstUse = { request: ServerRequest, ended: Ref<undefined> } | null

// On the computed itself. V8's quick collections keep what is in a WeakMap, which here would be a whole app.
const FIRST_USE: unique symbol = Symbol('first use')

/** Call it when `request` asks for a store. It warns if the running computed has done so for another request. */
export function checkComputed(request: ServerRequest, store?: Pick<Definition, 'name'>): void {
  const ended = shallowRef<undefined>()
  const computed = computedReading(ended) as { [FIRST_USE]?: FirstUse } | undefined
  if (!computed || !request.holds) return

  const first = computed[FIRST_USE]
  if (first === undefined) {
    computed[FIRST_USE] = { request, ended }
    // The next request then runs it again, whatever it depends on. A watcher must not run after its request.
    request.cleanups.push(() => isObserved(ended) || triggerRef(ended))
  }
  else if (first?.request === request) {
    void first.ended.value
  }
  else if (first) {
    computed[FIRST_USE] = null
    warn('shared-computed', store, String(getterOf(computed)).replace(/\s+/g, ' ').slice(0, LONGEST_QUOTE))
  }
}
