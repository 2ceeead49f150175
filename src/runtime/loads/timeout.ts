import { addHooks } from '../core/features'
import type { Definition, Store } from '../core/model'
import { checkDuration, LONGEST_TIMER } from '../core/options'
import { httpError } from '../cache/errors'

function timeout(store: Store): void {
  const { timeout = Infinity } = store.definition.options
  if (timeout > LONGEST_TIMER) return
  addHooks(store, {
    // A race, because some requests ignore their signal, such as a server's `$fetch` of its own route.
    requested: (request, answer) => new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        reject(httpError('timeout', 504, 'Gateway Timeout', request.state.slot.id, store.definition))
        request.abort()
      }, timeout)
      const stop = (): void => clearTimeout(timer)
      request.signal.addEventListener('abort', stop)
      answer.finally(stop).then(resolve, reject)
    }),
  })
}

/** The option `timeout`. */
export function withTimeout(definition: Definition): void {
  checkDuration(definition, 'timeout', 1)
  definition.features.push(timeout)
}
