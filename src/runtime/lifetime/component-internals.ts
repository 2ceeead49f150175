// What the lifetimes need to know of a component's insides. The tests of leave transitions in
// test/unit/endings.test.ts, and test/unit/keep-alive.test.ts, fail when Vue changes one of them.
import { effectsOf } from '../core/vue-internals'
import type { Instance } from '../core/vue-internals'

/** Whether an unmounted component is still on the page, as it is during a leave transition. */
export function isLeaving({ subTree, block, root }: Instance): boolean {
  const element = (subTree?.el ?? block) as Node | undefined
  return !!element?.nodeType && (element.isConnected || !!root.vnode?.el?.parentNode?.contains(element))
}

/** Whether the component is below a `<KeepAlive>`. */
export function canBeParked({ parent }: Instance): boolean {
  return !!parent && ('__isKeepAlive' in parent.type || canBeParked(parent))
}

/** Whether `<KeepAlive>` has parked the component, or one above it. */
export function isParked(component: Instance | null | undefined): boolean {
  return !!component && (component.isDeactivated || isParked(component.parent))
}

/** The component's template and its watchers. */
export function effectsOfComponent(component: Instance): object[] {
  return effectsOf((component as Instance & { scope: object }).scope)
}
