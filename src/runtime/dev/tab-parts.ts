// The pieces that the tab is drawn with. Every text is a vnode's child, so none is ever taken for HTML.
import { h } from 'vue'
import type { VNode, VNodeChild } from 'vue'
import { isObject } from '../core/ids'
import type { LoadFacts } from './devtools-model'
import { textOfNote } from './inspector-values'
import type { Member } from './inspector-values'
import type { TimelineEvent } from './timeline'

const MAX_IDS = 30

export interface Row {
  key: string | number
  cells: VNodeChild[]
  isSelected?: boolean
}

export const badge = (text: string): VNode => h('span', { class: ['badge', text] }, text)

export const button = (text: string, onClick: () => void, props?: object): VNode =>
  h('button', { type: 'button', onClick, ...props }, text)

export function formatBytes(bytes: number | undefined): string {
  if (bytes === undefined) return '–'
  return bytes < 1000 ? `${bytes} B` : `${(bytes / 1000).toFixed(1)} kB`
}

export function table(title: string, headings: string[], rows: Row[]): VNode | undefined {
  if (!rows.length) return
  return h('table', { key: title, class: title === 'Entries' && 'entries' }, [
    h('caption', title),
    h('thead', h('tr', headings.map(heading => h('th', heading)))),
    h(
      'tbody',
      rows.map(({ key, cells, isSelected }) =>
        h(
          'tr',
          { key, class: { selected: isSelected } },
          cells.map(cell => h('td', [cell])),
        ),
      ),
    ),
  ])
}

export function loadLine({ key, status, isStale, error, pendingWrites, keptWrites }: LoadFacts): VNode {
  return h('div', [
    `${key} `,
    badge(status),
    isStale && [' ', badge('stale')],
    pendingWrites > 0 && [' ', h('span', { class: 'badge pending' }, `saving ${pendingWrites}`)],
    keptWrites.length > 0 && [' ', h('span', { class: 'badge error' }, `kept ${keptWrites.length}`)],
    error && h('div', { class: 'failure' }, error),
  ])
}

/** The age of the entry's oldest data. */
export function formatAge(loads: LoadFacts[]): string {
  const times = loads.flatMap(({ dataTime }) => dataTime ?? [])
  if (!times.length) return '–'
  const seconds = Math.floor((Date.now() - Math.min(...times)) / 1000)
  return seconds < 120 ? `${seconds}\u00A0s` : `${Math.floor(seconds / 60)}\u00A0min`
}

export function factList(facts: Record<string, unknown>): VNode {
  const known = Object.entries(facts).filter(([, value]) => value !== undefined && value !== '')
  return h('dl', known.map(([term, value]) => h('div', [h('dt', term), h('dd', String(value))])))
}

function listIds(ids: string[]): string {
  return ids.slice(0, MAX_IDS).join(', ') + (ids.length > MAX_IDS ? ` and ${ids.length - MAX_IDS} more` : '')
}

export const EVENT_HEADINGS: string[] = ['Side', 'Event', 'Cause', 'State', 'Ids', 'Time']

export function eventCells({
  side,
  kind,
  cause,
  state,
  error,
  ids,
  missing,
  milliseconds,
}: TimelineEvent): VNodeChild[] {
  const notFound = missing.length > 0 && h('div', { class: 'failure' }, `Not in the answer: ${listIds(missing)}`)
  return [
    side,
    kind === 'batch' ? `batch of ${ids.length}` : kind,
    cause,
    [badge(state), error && h('div', { class: 'failure' }, error)],
    [ids.length ? h('code', listIds(ids)) : 'all', notFound],
    milliseconds === undefined ? '–' : `${milliseconds}\u00A0ms`,
  ]
}

/** One line for a plain value, and a folding list for the copy of an object. */
export function valueLine({ key, value, objectType }: Member, isOpen: boolean = true): VNode {
  const name = [h('b', key), objectType && h('i', ` ${objectType}`), ': ']
  const note = textOfNote(value)
  if (note !== undefined) return h('div', { key }, [name, h('i', note)])
  if (!isObject(value)) {
    return h('div', { key }, [name, typeof value === 'string' ? JSON.stringify(value) : String(value)])
  }
  const inner = Object.entries(value).map(([key, value]) => valueLine({ key, value }, false))
  return h('details', { key, open: isOpen }, [
    h('summary', [name, h('i', Array.isArray(value) ? 'list' : 'object')]),
    inner,
  ])
}
