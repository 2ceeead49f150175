// A computed at module level would keep one request's value for the next. So a computed whose getter asks which request
// is calling, as every entry, Pinia store and Nuxt composable does, belongs to that request from then on. Another
// request gets a copy of its own, once it is certain that requests share the computed. Until then it is refused: the
// reader may be the owner's own callback in a shared queue, and a copy would give it another visitor's value.
import { computed, shallowRef } from 'vue'
import { inQueuedWatcher, injectedRegistry } from '../core/current-registry'
import { fail } from '../core/diagnostics'
import { computedReading, dependsOn, isObserved, withServerSetup } from '../core/vue-internals'
import { isForeign, mayBeForeignWatcher, pastForeignComponent } from './caller'
import { interceptReads, readValue } from './computed-internals'
import type { Computed } from './computed-internals'
import { emptyRequest } from './requests'
import type { NitroRequests, ServerRequest } from './requests'

const LONGEST_QUOTE = 200

// On the computed itself. V8's quick collections keep what is in a WeakMap, which here would be a whole app.
const GETTER: unique symbol = Symbol.for('nuxt-cache-store:getter')
const OWNER: unique symbol = Symbol.for('nuxt-cache-store:owner')
const COPIES: unique symbol = Symbol.for('nuxt-cache-store:copies')

interface Guarded extends Computed {
  /** The user's getter. */
  [GETTER]?: Computed['fn']
  /** The request whose value it caches. */
  [OWNER]?: ServerRequest
  /** Set once requests are known to share it. */
  [COPIES]?: Map<ServerRequest, Computed>
}

// The process's settings, and nothing of a request.
let requests: NitroRequests
let isStrict: boolean

function claim(source: Guarded): void {
  source[OWNER] ??= requests.request() ?? emptyRequest()
}

/** Takes the place of a computed's getter. */
function runGetter(this: Guarded, previous: unknown): unknown {
  const owner = this[OWNER]
  if (owner && owner !== requests.request()) {
    // Vue is checking the inputs of one of the owner's watchers, in another request's async context.
    const run = (): unknown => this[GETTER]!(previous)
    const app = owner.registry?.app
    return app ? app.runWithContext(run) : requests.run(owner, run)
  }
  const { lookUps } = requests
  try {
    return this[GETTER]!(previous)
  }
  finally {
    if (requests.lookUps !== lookUps) claim(this)
  }
}

function createCopy(source: Guarded, request: ServerRequest): Computed {
  const hasEnded = shallowRef(false)
  const read = (previous: unknown): unknown => hasEnded.value ? previous : source[GETTER]!(previous)
  const copy = withServerSetup(false, () => computed(read)) as unknown as Computed
  source[COPIES]!.set(request, copy)
  request.cleanups.push(() => {
    source[COPIES]!.delete(request)
    // In Vue 3.6 an input at module level holds on to a computed, until that runs without it. No watcher may run now.
    if (isObserved(hasEnded)) return
    hasEnded.value = true
    readValue.call(copy)
  })
  return copy
}

/** If a watcher is running its getter again: the computed or the copy that it read before, in its own request. */
function readBefore(source: Guarded): Computed | undefined {
  const probe = shallowRef()
  let found: Computed | undefined
  if (computedReading(probe)) return
  isObserved(probe, watcher => found = [source, ...source[COPIES]?.values() ?? []].find(one => dependsOn(watcher, one)))
  return found
}

/** Whether the request's own setup, template or `runWithContext` is running, which its async context cannot prove. */
function isSurelyCalling(request: ServerRequest | undefined): boolean {
  return !!request?.registry && pastForeignComponent(injectedRegistry) === request.registry
}

function readAsOther(source: Guarded, owner: ServerRequest): unknown {
  const isOwnersWatcher = owner.holds && inQueuedWatcher() && !mayBeForeignWatcher(owner)
  const known = isOwnersWatcher ? source : readBefore(source)
  if (known) return readValue.call(known)

  const request = requests.request()
  if (!owner.holds || isSurelyCalling(request)) source[COPIES] ??= new Map()
  if (!source[COPIES] && !isStrict) return readValue.call(source)
  if (!source[COPIES] || (request && mayBeForeignWatcher(request))) {
    fail('shared-computed', undefined, String(source[GETTER]).replace(/\s+/g, ' ').slice(0, LONGEST_QUOTE))
  }
  if (!request?.holds) return source[GETTER]!()
  return (source[COPIES].get(request) ?? createCopy(source, request)).value
}

function read(this: Guarded): unknown {
  const owner = this[OWNER]
  // That is a look-up too, so a computed that reads this one gets an owner as well.
  if (owner) return isForeign(owner) ? readAsOther(this, owner) : readValue.call(this)
  if (!this[GETTER]) {
    this[GETTER] = this.fn
    this.fn = runGetter
  }
  const { lookUps } = requests
  const value = readValue.call(this)
  // One of its inputs may have got an owner and kept its value, so that this getter did not run.
  if (requests.lookUps !== lookUps) claim(this)
  return value
}

/** From now on, no computed of the process gives one request what it has cached for another. */
export function isolateComputeds(ofProcess: NitroRequests, strict: boolean): void {
  requests = ofProcess
  isStrict = strict
  if (requests.followsAwaits) interceptReads(read)
}
