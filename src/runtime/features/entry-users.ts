import { getCurrentScope } from 'vue'
import { isOwned } from '../core/context'
import type { Registry } from '../core/model'
import { currentComponent } from '../core/vue-internals'

/**
 * Notes the calling component or scope among an entry's users, and returns whether it is a new one. A user's children
 * are not: the message that shows a failure must not be what tries again.
 */
export function addUser(users: WeakSet<object>, registry: Registry): boolean {
  const component = currentComponent()
  const scope = getCurrentScope()
  const user = component ?? (isOwned(scope, registry) && scope)
  if (!user || users.has(user)) return false
  users.add(user)
  for (let parent = component?.parent; parent; parent = parent.parent) {
    if (users.has(parent)) return false
  }
  return true
}
