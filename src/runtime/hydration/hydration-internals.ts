// Every use of an internal of Vue's hydration. test/unit/late-hydration.test.ts fails when one of them changes.
import type { VNode } from 'vue'
import { dependsOn } from '../core/vue-internals'
import type { Instance } from '../core/vue-internals'

/** Vue lets a vnode with this flag hydrate itself, and gives it the renderer. */
const SUSPENSE = 128

type Patch = (old: null, vnode: VNode, container: Node, anchor: Node | null, ...context: unknown[]) => void

/** The comments that the server writes around a fragment or a teleport. */
const OPENING = /^(?:\[|teleport start)$/
const CLOSING = /^(?:\]|teleport end)$/

/** Removes the nodes that the server rendered for one vnode. Returns the node that follows them. */
function removeRendered(first: ChildNode): ChildNode | null {
  let node: ChildNode | null = first
  let depth = 0
  do {
    const next: ChildNode | null = node.nextSibling
    if (node.nodeType === 8) depth += Number(OPENING.test(node.nodeValue!)) - Number(CLOSING.test(node.nodeValue!))
    node.remove()
    node = next
  } while (node && depth > 0)
  return node
}

/** Whether the component's template, which has just run, depends on the ref. */
export function rendersFrom(component: Instance, ref: object): boolean {
  return !!component.effect && dependsOn(component.effect, ref)
}

/**
 * Asks `isWanted` when a hydrating component has rendered. If it is, the result is mounted in place of the server's
 * HTML, as Vue does for a mismatch, but whole and with no warning.
 */
export function mountInsteadOfHydrating(component: Instance, isWanted: () => boolean): void {
  let { subTree } = component

  function mount(tree: VNode, first: ChildNode, suspense: unknown, namespace: unknown, patch: Patch): void {
    component.subTree = tree
    patch(null, tree, first.parentNode!, removeRendered(first), component, suspense, namespace)
    // Each component that has this one as its root starts at the same node.
    for (let owner: Instance | null = component; owner?.vnode.el === first; owner = owner.parent) {
      owner.vnode.el = owner.subTree.el = tree.el
    }
  }

  Object.defineProperty(component, 'subTree', {
    configurable: true,
    get: () => subTree,
    set(tree: VNode) {
      subTree = tree
      // An async setup gets a placeholder first.
      if (!component.effect) return
      const hydrate = (first: ChildNode, ...[, , suspense, namespace, , , renderer]: unknown[]): void =>
        mount(tree, first, suspense, namespace, (renderer as { p: Patch }).p)
      const value = isWanted() ? { type: { hydrate }, shapeFlag: SUSPENSE } : tree
      Object.defineProperty(component, 'subTree', { value, writable: true })
    },
  })
}
