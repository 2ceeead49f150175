// What Vue does not say of a running watcher. test/unit/nitro/watchers.test.ts fails when one of these internals changes.
import { getCurrentScope, getCurrentWatcher, nextTick } from 'vue'
import type { EffectScope } from 'vue'

/** Vue 3.5 gives a watcher a `scheduler`. Vue 3.6 gives it a `flush`, and links it to its scope through `subs`. */
interface Watcher {
  scheduler?: (...args: unknown[]) => void
  flush?: string
  subs?: { sub: unknown }
}

function isSync({ flush, scheduler }: Watcher): boolean {
  // A sync watcher's scheduler is its job, which takes an argument.
  return flush ? flush === 'sync' : scheduler?.length !== 0
}

function wasMadeIn(scope: EffectScope, watcher: Watcher): boolean {
  const { effects } = scope as { effects?: Watcher[] }
  return effects ? effects.includes(watcher) : watcher.subs?.sub === scope
}

const settledTick = /* @__PURE__ */ nextTick()

/**
 * Whether Vue's scheduler is running a watcher while a scope is current that has nothing to do with it.
 * After an await in a setup, Vue leaves that component current for a moment, and a flush can fall into it.
 */
export function inQueuedWatcherUnderStaleScope(): boolean {
  const watcher = getCurrentWatcher() as Watcher | undefined
  const scope = getCurrentScope()
  // With no flush under way, `nextTick()` is a settled promise.
  if (!watcher || !scope || nextTick() === settledTick) return false
  // A first run happens in the watcher's own scope, and a sync watcher runs in the code that wrote.
  return !isSync(watcher) && !wasMadeIn(scope, watcher)
}
