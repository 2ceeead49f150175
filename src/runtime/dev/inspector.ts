// The model, in the shape of a Vue DevTools inspector.
import type { DevtoolsModel, EntryFacts, StoreFacts } from './devtools-model'
import type { Member } from './inspector-values'
import type { TimelineEvent } from './timeline'

interface Tag { label: string, textColor: number, backgroundColor: number }

export interface TreeNode {
  id: string
  label: string
  tags: Tag[]
  children?: TreeNode[]
}

export interface Inspector {
  /** Both describe the stores anew, unless they are given them. */
  tree: (filter: string, stores?: StoreFacts[]) => TreeNode[]
  state: (nodeId: string, stores?: StoreFacts[]) => Record<string, Member[]>
}

type Groups = Record<string, Member[]>

const tag = (label: string, backgroundColor: number = 0x646B80): Tag => ({
  label,
  textColor: 0xFFFFFF,
  backgroundColor,
})
const fields = (values: object): Member[] =>
  Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ({ key, value }))
const withoutEmpty = (groups: Groups): Groups =>
  Object.fromEntries(Object.entries(groups).filter(([, members]) => members.length))

function entryNode({ nodeId, id, phase, isFromServer, isPutIn, loads }: EntryFacts): TreeNode {
  const tags: Tag[] = []
  if (isFromServer) tags.push(tag('server', 0xB45309))
  if (phase !== 'live') tags.push(tag(phase))
  if (isPutIn) tags.push(tag('setData'))
  if (loads.some(load => load.isStale)) tags.push(tag('stale'))
  if (loads.some(load => load.status === 'pending' && !load.isStale)) tags.push(tag('pending', 0x5B5BD6))
  if (loads.some(load => load.status === 'error')) tags.push(tag('error', 0xB91C1C))
  return { id: nodeId, label: id, tags }
}

function storeNode({ nodeId, label, idCount, useCount, entries }: StoreFacts): Required<TreeNode> {
  return {
    id: nodeId,
    label,
    tags: [tag(`ids: ${idCount}`), tag(`uses: ${useCount}`, 0x5B5BD6)],
    children: entries.map(entryNode),
  }
}

function eventField({ stores: _stores, ...event }: TimelineEvent, index: number): Member {
  return { key: String(index + 1), value: { ...event, size: event.ids.length } }
}

function storeGroups({ name, kind, useCount, users, options, payloadBytes, entries, timeline }: StoreFacts): Groups {
  return {
    'store': fields({ name, kind, 'use count': useCount, users, ...options, 'bytes in the payload': payloadBytes }),
    'ids': fields({
      'all': entries.map(({ id }) => id),
      'from the server': entries.filter(entry => entry.isFromServer).map(({ id }) => id),
    }),
    'timeline, newest first': timeline.map(eventField),
  }
}

function entryGroups({ id, phase, isFromServer, keptBy, payloadBytes, loads }: EntryFacts): Groups {
  return {
    entry: fields({ id, phase, 'from the server': isFromServer, 'kept': keptBy, 'bytes in the payload': payloadBytes }),
    loads: loads.map(({ key, status, error, isStale, dataTime, pendingWrites, keptWrites }) => {
      const asOf = dataTime && new Date(dataTime).toLocaleTimeString()
      const writes = { 'pending writes': pendingWrites, ...keptWrites.length > 0 && { 'kept writes': keptWrites } }
      return { key, value: { status, error, 'stale': isStale, 'as of': asOf, ...writes } }
    }),
  }
}

export function createInspector(model: DevtoolsModel): Inspector {
  return {
    tree(filter, stores = model.stores()) {
      const matches = ({ label }: TreeNode): boolean => label.toLowerCase().includes(filter.toLowerCase())
      return stores.map(storeNode)
        .map(node => matches(node) ? node : { ...node, children: node.children.filter(matches) })
        .filter(node => matches(node) || node.children.length)
    },
    state(nodeId, stores = model.stores()) {
      const store = stores.find(each => each.nodeId === nodeId)
      if (store) return withoutEmpty(storeGroups(store))
      const entry = stores.flatMap(({ entries }) => entries).find(each => each.nodeId === nodeId)
      return entry ? { ...withoutEmpty(entryGroups(entry)), ...model.values(nodeId) } : {}
    },
  }
}
