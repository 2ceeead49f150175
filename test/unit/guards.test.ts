// On a server, entries know their request.
import { createPinia, defineStore, storeToRefs } from 'pinia'
import { describe, expect, it, vi } from 'vitest'
import { computed, effectScope, isReactive, isRef, markRaw, nextTick, onScopeDispose, reactive, ref, toRaw, toRefs, watch } from 'vue'
import { renderToString } from 'vue/server-renderer'
import { defineCacheStore, defineStoreFamily, useEntryData } from '../../src/runtime/index.ts'
import { getRequests } from '../../src/runtime/core/current-registry.ts'
import { startServer } from '../support/requests.ts'
import { expectCode, settle } from '../support/unit.ts'

class Secret {
  #name = 'first'
  get name() {
    return this.#name
  }

  greet() {
    return `Hello ${this.#name}`
  }
}

const kinds = {
  'refs': () => defineCacheStore(() => ({ name: ref('first') }), { name: 'users' }),
  'plain members': () => defineCacheStore(() => ({ name: 'first' }), { name: 'users' }),
  'a reactive object': () => defineCacheStore(() => reactive({ name: ref('first') }), { name: 'users' }),
  'a frozen object': () => defineCacheStore(() => Object.freeze({ name: 'first' }), { name: 'users' }),
  'a raw instance': () => defineCacheStore(() => markRaw(new Secret()), { name: 'users' }),
  'a Pinia store': () => defineStoreFamily(id => defineStore(id, { state: () => ({ name: 'first' }) }), { name: 'users' }),
}

/** Runs `keep` in a request that stays open until `end`. */
async function openFirst(server, keep) {
  const ending = Promise.withResolvers()
  let kept
  const request = server.request(async () => {
    kept = await keep()
    await ending.promise
  }, { plugins: [createPinia()] })
  await settle()
  return { kept, end: () => ending.resolve() ?? request }
}

async function codeInPage(server, read, where) {
  let code
  function note() {
    try {
      read()
    }
    catch (error) {
      code = error.code
    }
    return null
  }
  await server.render(() => where === 'setup' ? note() ?? (() => null) : note)
  return code
}

describe.each(Object.entries(kinds))('an entry with %s', (_kind, define) => {
  it.each(['setup', 'template'])('is refused in another request\'s %s, during and after its own', async (where) => {
    const server = startServer()
    const use = define()
    const { kept, end } = await openFirst(server, () => use().load('me'))
    expect(await codeInPage(server, () => kept.name, where)).toBe('foreign-request')
    await end()
    expect(await codeInPage(server, () => kept.name, where)).toBe('foreign-request')
  })

  it('is refused only there with strict: false', async () => {
    const server = startServer({ strict: false })
    const use = define()
    const { kept, end } = await openFirst(server, () => use().get('me'))
    expect(await server.request(() => kept.name)).toBe('first')
    expect(await codeInPage(server, () => kept.name, 'setup')).toBe('foreign-request')
    await end()
    expect(kept.name).toBe('first')
  })

  it('can be read by its own request after the response', async () => {
    const use = define()
    const responded = Promise.withResolvers()
    const [late] = await startServer().request((_request, entry = use().get('me')) => [responded.promise.then(() => entry.name)], { plugins: [createPinia()] })
    responded.resolve()
    expect(await late).toBe('first')
  })

  it('is refused in other code, whatever is done with it', async () => {
    const server = startServer()
    const use = define()
    const { kept, end } = await openFirst(server, () => use().get('me'))
    const uses = [
      () => kept.name,
      () => (kept.name = 'x'),
      () => delete kept.name,
      () => 'name' in kept,
      () => Object.keys(kept),
      () => Object.getOwnPropertyDescriptor(kept, 'name'),
    ]
    await server.request(() => uses.forEach(use => expectCode(use, 'foreign-request', '"users"')))
    await end()
    for (const use of uses) expectCode(use, 'request-ended')
  })

  it('keeps its identity and its guard in a ref or in reactive state', async () => {
    const server = startServer()
    const use = define()
    const [box, state] = [ref(), reactive({ map: new Map() })]
    const { end } = await openFirst(server, () => {
      const entry = box.value = state.entry = use().get('me')
      state.map.set(1, entry)
      if (isReactive(entry)) expect([box.value, state.entry, state.map.get(1)].map(kept => kept === entry)).toEqual([true, true, true])
    })
    await end()
    for (const kept of [box.value, state.entry, state.map.get(1)]) expectCode(() => kept.name, 'request-ended')
  })
})

it('refuses an entry\'s refs, and the promise of load, in another request\'s page', async () => {
  const server = startServer()
  const use = kinds.refs()
  const { kept, end } = await openFirst(server, () => ({ refs: use().getRefs('me'), toRefs: toRefs(use().get('me')), loading: use().load('me') }))
  await end()
  const loaded = await kept.loading
  for (const read of [() => kept.refs.name.value, () => kept.toRefs.name.value, () => loaded.name]) {
    expect(await codeInPage(server, read, 'setup')).toBe('foreign-request')
  }
})

it('lets an entry be read in its own clean-up', async () => {
  const seen = vi.fn()
  await startServer().request(() => {
    const entry = defineCacheStore(() => ({ name: 'own', none: onScopeDispose(() => seen(entry.name)) }))().get(1)
  })
  expect(seen).toHaveBeenCalledWith('own')
})

describe('in its own request a guarded entry', () => {
  const inRequest = test => () => startServer().request(test, { plugins: [createPinia()] })
  const create = members => defineCacheStore(() => members)().get(1)

  it('is a reactive object', inRequest(() => {
    const members = { n: ref(1), nested: { list: [] }, text: 'a' }
    const entry = create(members)
    expect(isReactive(entry)).toBe(true)
    expect(isRef(entry)).toBe(false)
    expect(toRaw(entry)).toBe(members)
    expect(isReactive(entry.nested.list)).toBe(true)
    expect({ ...entry }).toEqual({ n: 1, nested: { list: [] }, text: 'a' })
    toRefs(entry).n.value = 2
    expect(members.n.value).toBe(2)
  }))

  it.each([
    ['a ref', entry => entry.n, entry => entry.n++],
    ['a plain member', entry => entry.text, entry => entry.text = 'b'],
    ['a nested member', entry => entry.nested.n, entry => entry.nested.n++],
    ['a getter', entry => entry.double, entry => entry.n++],
    ['a replaced ref', entry => entry.n, entry => entry.n = ref(9)],
    ['a replaced function', entry => entry.method, entry => entry.method = () => {}],
    ['a deleted ref', entry => entry.n, entry => delete entry.n],
    ['a new member', entry => entry.added, entry => entry.added = 1],
    ['its keys', entry => Object.keys(entry).length, entry => entry.added = 1],
    ['in', entry => 'added' in entry, entry => entry.added = 1],
    ['itself', undefined, entry => entry.nested.n++],
  ])('tells a sync watcher of %s', (_what, read, write) => inRequest(() => {
    const entry = create({ n: ref(1), text: 'a', nested: { n: 1 }, method() {}, get double() {
      return this.n * 2
    } })
    const watcher = vi.fn()
    watch(read ? () => read(entry) : entry, watcher, { flush: 'sync' })
    write(entry)
    expect(watcher).toHaveBeenCalledOnce()
  })())

  it('may be a collection, a raw instance or a Pinia store', inRequest(() => {
    expect(create(new Map([[1, 'a']])).get(1)).toBe('a')
    const secret = create(markRaw(new Secret()))
    expect(secret.greet()).toBe('Hello first')
    expect(secret.constructor).toBe(Secret)
    expect(isReactive(secret)).toBe(false)
    const store = kinds['a Pinia store']()().get('me')
    storeToRefs(store).name.value = 'changed'
    expect(store.$state.name).toBe('changed')
  }))
})

it('lets an entry be read after an await in development with no AsyncLocalStorage', () => startServer().request(() => {
  const entry = kinds.refs()().get('me')
  Object.assign(getRequests(), { followsAwaits: false, current: () => undefined })
  expect(entry.name).toBe('first')
}))

describe('a visitor who leaves', () => {
  it('aborts the loads, fails those who wait with 499, and starts no more', async () => {
    const signals = []
    const use = defineCacheStore(id => useEntryData(({ signal }) => id === 'done' ? 'data' : new Promise(() => signals.push(signal))))
    await startServer().request(async ({ leave }) => {
      const done = await use().load('done')
      const loading = use().load(1)
      leave()
      await expect(loading).rejects.toMatchObject({ statusCode: 499 })
      for (const id of [1, 2]) await expect(use().load(id)).rejects.toMatchObject({ statusCode: 499 })
      expect(done.status).toBe('success')
    })
    expect(signals.map(signal => signal.aborted)).toEqual([true])
  })
})

it('clears nothing when a component\'s scope stops before the payload is written', async () => {
  const use = defineCacheStore(() => ({ n: computed(() => 1) }))
  await startServer().request(async ({ app }) => {
    await renderToString(app)
    await nextTick()
    expect(use().getUseCount()).toBe(0)
    expect(use().ids()).toEqual([1])
  }, { setup() {
    const scope = effectScope()
    scope.run(() => use().get(1))
    scope.stop()
    return () => null
  } })
})

describe('an entry that is an array', () => {
  const useRows = defineCacheStore(() => [{ n: 1 }, { n: 2 }], { name: 'rows' })

  function factsOf(rows) {
    const total = computed(() => rows.reduce((sum, row) => sum + row.n, 0))
    const before = total.value
    rows.push({ n: 3 })
    rows.forEach(row => row.n++)
    return [Array.isArray(rows), JSON.stringify(rows), Object.keys(rows), [0].concat(rows).length, before, total.value]
  }

  it('is on the server what it is in the browser', async () => {
    const inBrowser = factsOf(useRows().get(1))
    expect(inBrowser).toEqual([true, '[{"n":2},{"n":3},{"n":4}]', ['0', '1', '2'], 4, 3, 9])
    expect(await startServer().request(() => factsOf(useRows().get(1)))).toEqual(inBrowser)
  })

  it('is refused in another request', async () => {
    const { request } = startServer()
    const [rows] = await request(() => [useRows().get(1)])
    await request(() => {
      for (const use of [() => rows[0], () => [...rows], () => Object.keys(rows)]) expectCode(use, 'request-ended')
    })
  })
})
