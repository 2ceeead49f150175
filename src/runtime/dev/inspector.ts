// What the inspector shows and does. It reads stores and slots, never a handle, so looking changes no lifetime.
import { useFeature } from '../core/features'
import { encodeId } from '../core/ids'
import type { Registry, Slot, Store } from '../core/model'
import { endSlot, hasJoined } from '../core/slot'
import { clearStores, slotsOf } from '../core/store'
import { isRevived, sentFor } from '../features/sent'
import { useCount } from '../features/use-count'
import { membersOf, snapshot } from './inspector-values'
import type { Member } from './inspector-values'

interface Tag { label: string, textColor: number, backgroundColor: number }

export interface TreeNode {
  id: string
  label: string
  tags: Tag[]
  children?: TreeNode[]
}

export interface Inspector {
  tree: (filter: string) => TreeNode[]
  state: (nodeId: string) => Record<string, Member[]>
  /** Removes an entry, or clears a store. */
  remove: (nodeId: string) => void
  /** Reads an entry's members, as a component would. */
  read: (nodeId: string) => void
}

const tag = (label: string, backgroundColor: number = 0x646B80): Tag => ({ label, textColor: 0xFFFFFF, backgroundColor })
const fields = (values: object): Member[] => Object.entries(values).map(([key, value]) => ({ key, value }))

// Not `isListed`, which runs `getRecord`.
const shownSlots = (store: Store): Slot[] => slotsOf(store).filter(hasJoined)
const usesOf = (store: Store): number => useFeature(store, useCount).count()

/** The binding, when the build named the store after its file and binding. */
function labelOf({ definition: { name, origin } }: Store): string {
  return (name === origin ? name?.slice(name.lastIndexOf('#') + 1).replace(/^default$/, name) : name) ?? 'unnamed'
}

function describeStore(store: Store): Record<string, Member[]> {
  const { name, kind, options: { hydrate = true, gcTime, max } } = store.definition
  const slots = shownSlots(store)
  return {
    store: fields({ name, 'kind': kind.label, 'use count': usesOf(store), hydrate, gcTime, max }).filter(({ value }) => value !== undefined),
    ids: fields({
      'all': snapshot(slots.map(slot => slot.id)),
      'from the server': snapshot(slots.filter(isRevived).map(slot => slot.id)),
    }),
  }
}

function describeSlot(slot: Slot): Record<string, Member[]> {
  const entry = fields({ 'id': snapshot(slot.id), 'from the server': isRevived(slot), 'built': !!slot.entry })
  if (slot.entry) return { entry, members: membersOf(slot.entry) }
  const state = isRevived(slot) && sentFor(slot)?.state
  return state ? { entry, 'saved state': membersOf(Object.fromEntries(state)) } : { entry }
}

export function createInspector(registry: Registry): Inspector {
  // Names need not be unique, and a position changes when an earlier store ends.
  const numbers = new WeakMap<Store, string>()
  let count = 0

  function nodeIdOf(store: Store, slot?: Slot): string {
    if (!numbers.has(store)) numbers.set(store, String(++count))
    return numbers.get(store) + (slot ? `:${encodeId(slot.id)}` : '')
  }

  function locate(nodeId: string): { store?: Store, slot?: Slot } {
    const store = [...registry.stores.values()].find(store => nodeIdOf(store) === nodeId.split(':')[0])
    if (!store || nodeId === nodeIdOf(store)) return { store }
    return { slot: shownSlots(store).find(slot => nodeIdOf(store, slot) === nodeId) }
  }

  function storeNode(store: Store): Required<TreeNode> {
    const children = shownSlots(store).map(slot => ({
      id: nodeIdOf(store, slot),
      label: encodeId(slot.id),
      tags: [...isRevived(slot) ? [tag('server', 0xB45309)] : [], ...slot.entry ? [] : [tag('unread')]],
    }))
    const tags = [tag(`ids: ${children.length}`), tag(`uses: ${usesOf(store)}`, 0x5B5BD6)]
    return { id: nodeIdOf(store), label: labelOf(store), tags, children }
  }

  return {
    tree(filter) {
      const matches = ({ label }: TreeNode): boolean => label.toLowerCase().includes(filter.toLowerCase())
      return [...registry.stores.values()].map(storeNode)
        .map(node => matches(node) ? node : { ...node, children: node.children.filter(matches) })
        .filter(node => matches(node) || node.children.length)
    },
    state(nodeId) {
      const { store, slot } = locate(nodeId)
      return slot ? describeSlot(slot) : store ? describeStore(store) : {}
    },
    remove(nodeId) {
      const { store, slot } = locate(nodeId)
      if (slot) endSlot(slot)
      if (store) clearStores([store])
    },
    read: nodeId => void Object.values(locate(nodeId).slot?.entry ?? {}),
  }
}
