import { AsyncLocalStorage } from 'node:async_hooks'
import { getRequests, REQUESTS } from '../core/current-registry'
import { warn } from '../core/diagnostics'
import type { NitroRequests, ServerRequest } from './requests'

type StorageClass = typeof AsyncLocalStorage

/** Keeps the count a small integer, which is the quick kind. */
const MOST_LOOK_UPS = 2 ** 30

/** Nitro's stub loses the outer store after a nested run. Unlike an await, that shows at once. */
function nests(Storage: StorageClass): boolean {
  const storage = new Storage<string>()
  return storage.run('outer', () => {
    storage.run('inner', () => {})
    return storage.getStore() === 'outer'
  })
}

function followsAwaits(Storage: StorageClass): Promise<boolean> {
  const storage = new Storage<string>()
  return storage.run('probe', async () => {
    await Promise.resolve()
    return storage.getStore() === 'probe'
  })
}

/** Nitro bundles its stub by preset, whatever the runtime has. A computed name hides this import from it. */
async function importOwnStorage(): Promise<StorageClass | undefined> {
  const name = ['node', 'async_hooks'].join(':')
  try {
    return (await import(/* @vite-ignore */ name)).AsyncLocalStorage
  }
  catch {
    return undefined
  }
}

/** Tells requests apart with the bundled AsyncLocalStorage or, when that is a stub, with the runtime's own. */
export function createRequests(
  Bundled: StorageClass,
  importOwn: () => Promise<StorageClass | undefined>,
): NitroRequests {
  let storage = new Bundled<ServerRequest>()
  const requests: NitroRequests = {
    current: () => requests.request()?.registry,
    request() {
      requests.lookUps = (requests.lookUps + 1) % MOST_LOOK_UPS
      return storage.getStore()
    },
    lookUps: 0,
    run: (request, fn) => storage.run(request, fn),
    rendering: new Map(),
    followsAwaits: true,
    mayRender: true,
  }

  async function replaceStub(): Promise<void> {
    requests.followsAwaits = false
    const Own = await importOwn()
    if (Own && await followsAwaits(Own)) {
      storage = new Own()
      requests.followsAwaits = true
    }
    else {
      warn('no-async-context')
      requests.mayRender = !!import.meta.dev
    }
    requests.starting = undefined
  }

  if (nests(Bundled)) {
    followsAwaits(Bundled).then((follows) => {
      if (!follows) requests.starting = replaceStub()
    })
  }
  else {
    requests.starting = replaceStub()
  }
  return requests
}

/** The process's one `Requests`. A prerenderer or a dev server may start Nitro twice in it. */
export function installRequests(): NitroRequests {
  const requests = getRequests<NitroRequests>() ?? createRequests(AsyncLocalStorage, importOwnStorage)
  Object.assign(globalThis, { [REQUESTS]: requests })
  return requests
}
