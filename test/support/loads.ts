// Loaders that a test answers by hand.
import { defineDataStore } from '../../src/runtime/index.ts'
import { settle } from './unit.ts'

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
