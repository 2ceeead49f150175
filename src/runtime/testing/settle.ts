import { nextTick } from 'vue'
import { nextChange, statesOfRegistry } from '../cache/cache'
import type { Registry } from '../core/model'

/** Calls `fn` in the next turn of the event loop. Fake timers do not replace a message channel. */
export function afterThisTurn(fn: () => void): void {
  const { port1, port2 } = new MessageChannel()
  port1.onmessage = () => {
    port1.close()
    fn()
  }
  port2.postMessage(undefined)
}

/** Resolves when no load or write is under way, and what they brought has rendered. */
export async function settle(registry: Registry): Promise<void> {
  for (;;) {
    await new Promise<void>(afterThisTurn)
    await nextTick()
    // A load that backs off waits for a timer, which may be a fake one.
    const busy = statesOfRegistry(registry)
      .filter(({ request, writes }) => writes.some(write => write.sentAt) || (request && !request.isDelayed))
    const pages = [...registry.lists ?? []].flatMap(list => list.extension?.done ?? [])
    if (!busy.length && !pages.length) return
    await Promise.race([...busy.map(nextChange), ...pages])
  }
}
