import { shallowReactive } from 'vue'

/** Runs code that may reach a user's clean-up or sync watcher. Its error is reported, and our own work goes on. */
export function attempt<Args extends unknown[]>(fn: (...args: Args) => void, ...args: Args): void {
  try {
    fn(...args)
  }
  catch (error) {
    console.error(error)
  }
}

export interface KeyedSignal {
  track: (key: unknown) => void
  trigger: (key: unknown) => void
}

/** Tells only the readers of one key. The map stays empty, and Vue forgets a key when its last reader goes. */
export function createKeyedSignal(): KeyedSignal {
  const raw = new Map()
  const keys = shallowReactive(raw)
  return {
    track: key => keys.get(key),
    trigger(key) {
      attempt(() => keys.set(key, {}))
      raw.delete(key)
    },
  }
}
