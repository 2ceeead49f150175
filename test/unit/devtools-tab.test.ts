import { beforeEach, expect, it } from 'vitest'
import { computed } from 'vue'
import { defineCacheStore } from '../../src/runtime/index.ts'
import { defaultRegistry } from '../../src/runtime/core/registry.ts'
import { createDevtoolsModel } from '../../src/runtime/dev/devtools-model.ts'
import { createTab } from '../../src/runtime/dev/tab.ts'
import { manualDataStore } from '../support/loads.ts'

let root: HTMLElement
let draw: () => void

beforeEach(() => {
  root = document.createElement('div')
  draw = createTab(createDevtoolsModel(defaultRegistry()), root)
})

function press(...labels: string[]) {
  draw()
  for (const label of labels) [...root.querySelectorAll('button')].find(button => button.textContent === label)!.click()
}

const shownIds = () => [...root.querySelectorAll('tbody .link')].map(button => button.textContent)

it('shows names, ids, keys, values and errors as text', async () => {
  const markup = '<img>'
  const { store, refuse } = manualDataStore(() => ({ [markup]: markup, lookalike: { _custom: { display: markup } } }), { name: markup })
  store.get(markup)
  await refuse(markup, new Error(`Bad ${markup}`))
  press(markup, `"${markup}"`)
  expect(root.textContent).toContain('Bad <img>')
  expect(root.textContent).toContain('<img>: "<img>"')
  expect(root.textContent).toContain('display: "<img>"')
  expect(root.querySelector('img')).toBeNull()
})

it('lists two hundred entries, and finds the others by a search', () => {
  const store = defineCacheStore(() => ({}), { name: 'rows' })()
  for (let id = 0; id < 250; id++) store.get(id)
  press('rows')
  expect(shownIds()).toHaveLength(200)
  expect(root.textContent).toContain('50 more')

  Object.assign(root.querySelector('input')!, { value: '249' }).dispatchEvent(new Event('input'))
  expect(shownIds()).toEqual(['249'])
})

it('runs a computed only when the user reads the entry', () => {
  defineCacheStore(() => ({ answer: computed(() => 42) }), { name: 'rows' })().get(1)
  press('rows', '1')
  expect(root.textContent).toContain('answer computed: (not read yet)')
  press('Read')
  expect(root.textContent).toContain('answer computed: 42')
})

it('clears one store, and then every store', () => {
  const [rows, cells] = ['rows', 'cells'].map(name => defineCacheStore(() => ({}), { name })())
  rows!.get(1)
  cells!.get(1)
  press('rows', 'Clear')
  expect(rows!.ids()).toEqual([])
  expect(cells!.ids()).toEqual([1])
  press('Overview', 'Clear every store')
  expect(cells!.ids()).toEqual([])
})
