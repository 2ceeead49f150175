// The checks of Vue that only an app with a server needs. Most need an idle scheduler, so only the build runs them.
import { computed, createSSRApp, nextTick, shallowRef, watch, watchEffect } from 'vue'
import { renderToString } from 'vue/server-renderer'
import { computedReading, isCreatingWatcher, isFlushPending, withServerSetup } from '../core/vue-internals'
import { interceptReads, readValue } from '../server/computed-internals'
import type { Computed } from '../server/computed-internals'
import type { AsyncCheck, Check } from './check'
import { areWatchersLive, serverSetupCheck } from './vue-reactivity'

/** A running server tries this too. */
export const sharedComputedCheck: Check = {
  internals: 'computed.fn, or the getter of computed.value',
  affects: 'keeping one request\'s value of a computed from another',
  works() {
    const own = computed(() => {}) as unknown as Computed
    own.fn = function () {
      return this === own && computedReading(shallowRef()) === own
    }
    const replaced = interceptReads(() => 'intercepted')
    try {
      return own.value === 'intercepted' && readValue.call(own) === true
    }
    finally {
      interceptReads(replaced)
    }
  },
}

const setupCheck = /* @__PURE__ */ serverSetupCheck()

export const serverChecks: AsyncCheck[] = [setupCheck, sharedComputedCheck, {
  internals: 'the flag of SSR setup',
  affects: 'computeds and watchers of entries on the server',
  async works() {
    function setup(): () => string {
      const answers = [withServerSetup(false, areWatchersLive), areWatchersLive()]
      return () => answers.join()
    }
    return await renderToString(createSSRApp({ setup })) === 'true,false'
  },
}, {
  internals: 'the promise of nextTick()',
  affects: 'keeping a queued watcher from another request\'s entries',
  async works() {
    await nextTick()
    const source = shallowRef(0)
    const answers = [isFlushPending()]
    for (const flush of ['pre', 'post'] as const) watch(source, () => answers.push(isFlushPending()), { flush })
    source.value++
    await nextTick()
    return [...answers, isFlushPending()].join() === 'false,true,true,false'
  },
}, {
  internals: 'the functions doWatch or flushJobs',
  affects: 'telling a watcher\'s first run from a queued one',
  async works() {
    const source = shallowRef(0)
    const answers: boolean[] = []
    const askInNewWatcher = (): void => watchEffect(() => answers.push(isCreatingWatcher()))()
    askInNewWatcher()
    for (const flush of ['pre', 'post'] as const) watch(source, askInNewWatcher, { flush })
    source.value++
    await nextTick()
    return answers.join() === 'true,false,false'
  },
}]
