// The checks of Vue that only an app with a server needs. They need an idle scheduler, so only the build runs them.
import { createSSRApp, nextTick, shallowRef, watch, watchEffect } from 'vue'
import { renderToString } from 'vue/server-renderer'
import { isCreatingWatcher, isFlushPending, withServerSetup } from '../core/vue-internals'
import type { AsyncCheck } from './check'
import { areWatchersLive, serverSetupCheck } from './vue-reactivity'

export const serverChecks: AsyncCheck[] = [serverSetupCheck(), {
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
