import { queuePostFlushCb } from 'vue'
import { runInApp } from '../core/context'
import { CHECKS, fail } from '../core/diagnostics'
import { creatingSlot } from '../core/entry'
import { IS_CLIENT } from '../core/side'
import { attempt } from '../core/signals'
import { untracked } from '../core/vue-internals'
import { afterHydration } from './page'

/**
 * Runs `fn` in the browser once hydration is over, in the scope of the entry being created. Use it for what the
 * server cannot know, such as `localStorage`.
 * @example
 * const text = ref('')
 * onEntryMounted(() => text.value = localStorage.getItem(`draft:${id}`) ?? '')
 */
export function onEntryMounted(fn: () => void): void {
  const { store: { registry, definition }, scope } = creatingSlot('onEntryMounted')
  if (CHECKS && typeof fn !== 'function') fail('bad-argument', definition, 'onEntryMounted(() => { ... })')
  if (!IS_CLIENT && registry.server) return

  function run(): void {
    if (scope!.active) attempt(() => untracked(() => runInApp(registry, scope!, fn)))
  }
  afterHydration(registry, run, queuePostFlushCb)
}
