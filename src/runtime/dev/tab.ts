// The model, as a tab of Nuxt DevTools. It runs in the app's window and draws into the document of tab.html.
// It has no component and no reactive state, so it is no app to Vue DevTools and no reader to a store.
import { h, render } from 'vue'
import type { VNode, VNodeChild } from 'vue'
import { clearCacheStores } from '../api/all-stores'
import type { DevtoolsModel, EntryFacts, StoreFacts } from './devtools-model'
import {
  badge, button, EVENT_HEADINGS, eventCells, factList, formatAge, formatBytes, loadLine, table, valueLine,
} from './tab-parts'
import type { Row } from './tab-parts'

const MAX_ROWS = 200

/** What the user has chosen. With no store, the tab shows the overview. */
interface Choice {
  store?: string
  entry?: string
  filter: string
}

/** Returns a function that brings `root` up to date. */
export function createTab(model: DevtoolsModel, root: Element): () => void {
  const choice: Choice = { filter: '' }

  function choose(change: Partial<Choice>): void {
    Object.assign(choice, change)
    draw()
  }

  function action(text: string, act: () => void, title: string): VNode {
    return button(text, () => {
      act()
      draw()
    }, { title })
  }

  const openStore = (store?: string) => () => choose({ store, entry: undefined, filter: '' })

  function sidebar(stores: StoreFacts[]): VNode {
    return h('nav', [
      button('Overview', openStore(), { 'aria-current': !choice.store }),
      stores.map(({ nodeId, label, idCount }) =>
        button(label, openStore(nodeId), {
          'key': nodeId,
          'aria-current': nodeId === choice.store,
          'data-count': idCount,
        }),
      ),
    ])
  }

  function overview(stores: StoreFacts[]): VNodeChild[] {
    return [
      h('header', [h('h1', 'Cache stores'), action('Clear every store', clearCacheStores, 'clearCacheStores()')]),
      !stores.length && h('p', 'This page has used no store yet.'),
      table(
        'Stores',
        ['Store', 'Kind', 'Ids', 'Use count', 'Payload'],
        stores.map(({ nodeId, label, kind, idCount, useCount, payloadBytes }) => ({
          key: nodeId,
          cells: [
            button(label, openStore(nodeId), { class: 'link' }),
            kind,
            idCount,
            useCount,
            formatBytes(payloadBytes),
          ],
        })),
      ),
      table(
        'Sent by the server, and not used in the browser',
        ['Name', 'Payload'],
        model.unclaimed().map(({ name, payloadBytes }) => ({
          key: name,
          cells: [name, formatBytes(payloadBytes)],
        })),
      ),
      table('Timeline', ['Store', ...EVENT_HEADINGS], model.timeline().map((event, key) => ({
        key,
        cells: [event.labels.join(', '), ...eventCells(event)],
      }))),
    ]
  }

  function entryRow({ nodeId, id, phase, isFromServer, isPutIn, keptBy, loads, payloadBytes }: EntryFacts): Row {
    const isSelected = nodeId === choice.entry
    return {
      key: nodeId,
      isSelected,
      cells: [
        button(id, () => choose({ entry: isSelected ? undefined : nodeId }), {
          class: 'link',
          title: 'Show its values',
        }),
        [badge(phase), isFromServer && [' ', badge('server')], isPutIn && [' ', badge('setData')]],
        keptBy.map(reason => h('div', reason)),
        loads.map(loadLine),
        formatAge(loads),
        formatBytes(payloadBytes),
        h('div', { class: 'actions' }, [
          action('Invalidate', () => model.invalidate(nodeId), `invalidate(${id})`),
          action('Remove', () => model.remove(nodeId), `remove(${id})`),
        ]),
      ],
    }
  }

  function storePage({
    nodeId,
    label,
    name,
    kind,
    options,
    useCount,
    users,
    payloadBytes,
    entries,
    timeline,
  }: StoreFacts): VNodeChild[] {
    const facts = {
      'Kind': kind,
      'Name': name,
      'Use count': useCount,
      'Users': users.join(', ') || undefined,
      ...options,
      'Payload': formatBytes(payloadBytes),
    }
    const matching = entries.filter(({ id }) => id.toLowerCase().includes(choice.filter.toLowerCase()))
    const onInput = ({ target }: Event): void => choose({ filter: (target as HTMLInputElement).value })
    return [
      h('header', [
        h('h1', label),
        h('input', {
          'type': 'search',
          'placeholder': 'Search ids',
          'aria-label': 'Search ids',
          'value': choice.filter,
          onInput,
        }),
        action('Invalidate all', () => model.invalidate(nodeId), 'invalidate()'),
        action('Clear', () => model.remove(nodeId), 'clear()'),
      ]),
      factList(facts),
      table(
        'Entries',
        ['Id', 'Phase', 'Kept', 'Loads', 'Age', 'Payload', ''],
        matching.slice(0, MAX_ROWS).map(entryRow),
      ) ?? h('p', 'No entries.'),
      matching.length > MAX_ROWS && h('p', `${matching.length - MAX_ROWS} more. Search to find them.`),
      table('Timeline', EVENT_HEADINGS, timeline.map((event, key) => ({ key, cells: eventCells(event) }))),
    ]
  }

  function valuesPane({ nodeId, id, phase, keptBy, lists, loads }: EntryFacts): VNode {
    const groups = Object.entries(model.values(nodeId))
    return h('aside', { key: nodeId }, [
      h('header', [
        h('h1', id),
        phase === 'live'
        && action(
          'Read',
          () => model.read(nodeId),
          'Read this entry, which runs its computeds and starts a stale load',
        ),
      ]),
      factList({
        'Age': formatAge(loads),
        'Pending writes': loads.reduce((sum, load) => sum + load.pendingWrites, 0) || undefined,
        'Kept writes': loads.flatMap(load => load.keptWrites).join('; ') || undefined,
        'In lists': lists.join(', '),
        'Kept': keptBy.join(', '),
      }),
      groups.map(([title, members]) =>
        h('section', { key: title }, [h('h2', title), members.map(member => valueLine(member))]),
      ),
      phase !== 'live' && h('p', 'Nothing has read this id, so it has no entry.'),
    ])
  }

  function draw(): void {
    const stores = model.stores()
    const store = stores.find(({ nodeId }) => nodeId === choice.store)
    const entry = store?.entries.find(({ nodeId }) => nodeId === choice.entry)
    render(h('div', { class: 'tab' }, [
      sidebar(stores),
      h('main', { key: choice.store ?? 'overview' }, store ? storePage(store) : overview(stores)),
      entry && valuesPane(entry),
    ]), root)
  }

  return draw
}
