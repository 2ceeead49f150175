// Loaders that a test answers by hand.
import { defineDataStore, defineListStore } from '../../src/runtime/index.ts'
import { settle, show } from './unit.ts'

/** Waits for the next turn of the event loop, in which batches leave, and for all that follows from it. */
export async function nextTurn() {
  await new Promise(resolve => setTimeout(resolve, 1))
  await new Promise(resolve => setImmediate(resolve))
  await settle()
}

/** A loader that notes each call, with the functions that settle it. */
export function manualLoader() {
  const calls = []
  function loader(id, { signal }) {
    calls.push({ id, signal, ...Promise.withResolvers() })
    return calls.at(-1).promise
  }
  /** Settles the newest call for the id. */
  const settleWith = how => async (id, value) => {
    calls.findLast(call => call.id === id)[how](value)
    await settle()
  }
  return { calls, loader, answer: settleWith('resolve'), refuse: settleWith('reject'), asked: () => calls.map(call => call.id) }
}

export function manualDataStore(creator?, options?) {
  const manual = manualLoader()
  const use = defineDataStore(manual.loader, creator, options)
  return { ...manual, use, store: use() }
}

/** The `request` of a write, which the test answers by hand, oldest call first. */
export function manualWrite() {
  const calls = []
  let settled = 0
  function request({ id, ids, signal }) {
    calls.push({ id, ids, signal, ...Promise.withResolvers() })
    return calls.at(-1).promise
  }
  const settleWith = how => async (value?) => {
    calls[settled++][how](value)
    await settle()
  }
  return { calls, request, answer: settleWith('resolve'), refuse: settleWith('reject') }
}

export const page = (ids, next?, name = 'row') => ({ items: ids.map(id => ({ id, name })), next })

/** A list store over a data store. The test answers their loads by hand. */
export function manualList({ rowCreator = undefined, rowOptions = {}, listOptions = {} } = {}) {
  const { use: useRows, store: rows, calls: rowCalls, answer: answerRow } = manualDataStore(rowCreator, { name: 'rows', ...rowOptions })
  const pages = []
  const useLists = defineListStore(useRows, (filter, { cursor, signal }) => {
    pages.push({ filter, cursor, signal, ...Promise.withResolvers() })
    return pages.at(-1).promise
  }, undefined, { name: 'lists', ...listOptions })
  async function answerPage(answer, index = -1) {
    pages.at(index).resolve(answer)
    await settle()
  }
  return { useRows, rows, rowCalls, answerRow, useLists, lists: useLists(), pages, answerPage }
}

/** A shown list that has loaded these pages. */
export async function loadedList(pages = [page([1, 2], 'b')], options = {}) {
  const scene = manualList(options)
  const list = scene.lists.get('all')
  show(() => list.ids)
  for (const [index, each] of pages.entries()) {
    if (index) list.loadMore()
    await scene.answerPage(each)
  }
  scene.pages.length = 0
  return { ...scene, list }
}
