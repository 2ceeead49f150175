// @vitest-environment node
import { describe, expect, it } from 'vitest'
import { effectScope, nextTick, queuePostFlushCb, ref, watch, watchEffect } from 'vue'
import { inQueuedWatcherUnderStaleScope } from '../../../src/runtime/server/watcher-internals.ts'

describe('while a flush is pending and a scope is current', () => {
  it.each(['pre', 'post'] as const)('a %s watcher of another scope counts as queued', async (flush) => {
    const source = ref(0)
    let queued
    effectScope().run(() => watch(source, () => queued = effectScope().run(inQueuedWatcherUnderStaleScope), { flush }))
    source.value++
    await nextTick()
    expect(queued).toBe(true)
  })

  it('the first run of a watcher does not count', () => {
    let queued
    queuePostFlushCb(() => {})
    effectScope().run(() => watchEffect(() => queued = inQueuedWatcherUnderStaleScope()))
    expect(queued).toBe(false)
  })

  it('a sync watcher of another scope does not count', () => {
    const source = ref(0)
    let queued
    watch(source, () => queued = inQueuedWatcherUnderStaleScope(), { flush: 'sync' })
    queuePostFlushCb(() => {})
    effectScope().run(() => source.value++)
    expect(queued).toBe(false)
  })
})

it('counts no watcher as queued when no flush is pending', async () => {
  await nextTick()
  let queued
  watchEffect(() => queued = effectScope().run(inQueuedWatcherUnderStaleScope))
  expect(queued).toBe(false)
})
