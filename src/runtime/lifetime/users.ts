import { getCurrentScope } from 'vue'
import { isOwned } from '../core/context'
import type { Registry } from '../core/model'
import { currentComponent } from '../core/vue-internals'

/**
 * Adds the calling component or scope to an entry's users, and returns whether it is a new user.
 * A child of a user is not new. Otherwise the child that shows an error message would retry the load by appearing.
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
