import { nextTick } from 'vue'
import type { Registry } from '../core/model'
import { statesOfRegistry } from '../data/cache'
import { nextChange } from '../data/state'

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
    const busy = statesOfRegistry(registry).filter(
      ({ request, writes }) => writes.length || (request && !request.isDelayed),
    )
    if (!busy.length) return
    await Promise.race(busy.map(nextChange))
  }
}
