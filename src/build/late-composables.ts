import type { Call, Located } from './find-calls'
import type { FoundDefinition, FoundDefinitions } from './find-definitions'
import { contains, isFunction, textOf } from './syntax'
import type { Node } from './syntax'

/** The functions of this package that take a loader, besides `defineDataStore`. */
export const LOADER_FUNCTIONS: string[] = ['useEntryData', 'inBatches']

/** Nuxt's composables that give one request's state. */
const READERS = new Set([
  'useNuxtApp', 'tryUseNuxtApp', 'useState', 'useCookie', 'useRoute', 'useError', 'useRuntimeConfig', 'useAppConfig',
  'useRequestEvent', 'useRequestHeader', 'useRequestHeaders', 'useRequestURL', 'useRequestFetch', 'useResponseHeader',
  'useFetch', 'useLazyFetch', 'useAsyncData', 'useLazyAsyncData', 'useNuxtData', 'usePinia',
])

/**
 * In an entry's function these nearly always follow a click, in the browser, where they are right. A loader runs on the
 * server.
 */
const ACTIONS = new Set([
  'navigateTo',
  'useRouter',
  'showError',
  'clearError',
  'callOnce',
  'refreshNuxtData',
  'clearNuxtData',
  'clearNuxtState',
])

const NUXT_SOURCE = /^#(?:app|imports|build)\b|^nuxt\/app$|\/nuxt(?:-nightly)?\/dist\/|\/@pinia\/nuxt\//
const RESTORES_CONTEXT = new Set(['runWithContext', 'callWithNuxt'])
const RUNS_IN_BROWSER = new Set(['onEntryMounted', 'onMounted', 'onNuxtReady', 'addEventListener', 'useEventListener'])
const RUNS_LATER = new Set(['then', 'catch', 'finally', 'setTimeout', 'setInterval', 'queueMicrotask', 'nextTick'])

export interface LateComposable {
  composable: string
  place: 'creator' | 'loader'
  /** `undefined` for a loader that stands outside any definition. */
  definition?: FoundDefinition
}

/** The name of the function or method that `callback` is passed to. */
function receiverOf(callback: Node, parent: Node | undefined): string {
  if (parent?.type !== 'CallExpression' || parent.callee === callback) return ''
  return textOf(parent.callee.type === 'MemberExpression' ? parent.callee.property : parent.callee) ?? ''
}

/**
 * What a condition is on the server, when that is certain. The bundler may have replaced `import.meta.client` already.
 */
function valueOnServer(test: Node): boolean | undefined {
  if (test.type === 'Literal') return Boolean(test.value)
  if (test.type === 'UnaryExpression' && test.operator === '!') {
    const value = valueOnServer(test.argument)
    return value === undefined ? undefined : !value
  }
  if (test.type === 'LogicalExpression' && test.operator !== '??') {
    const decisive = test.operator === '||'
    return [test.left, test.right].some(side => valueOnServer(side) === decisive) ? decisive : undefined
  }
  if (
    test.type !== 'MemberExpression'
    || (test.object.type !== 'MetaProperty' && textOf(test.object) !== 'process')
  ) {
    return
  }
  const flag = textOf(test.property)
  if (flag === 'server') return true
  if (flag === 'client' || flag === 'browser') return false
}

function exits(statement: Node | undefined): boolean {
  if (statement?.type === 'BlockStatement') return exits(statement.body.at(-1))
  return statement?.type === 'ReturnStatement' || statement?.type === 'ThrowStatement'
}

function onlyInBrowser({ node, ancestors }: Located): boolean {
  return ancestors.some((outer, depth) => {
    switch (outer.type) {
      case 'IfStatement':
      case 'ConditionalExpression':
        return (
          valueOnServer(outer.test) !== undefined
          && contains(valueOnServer(outer.test) ? outer.alternate : outer.consequent, node)
        )
      case 'LogicalExpression':
        return contains(outer.right, node) && valueOnServer(outer.left) === (outer.operator === '||')
      case 'BlockStatement':
        return outer.body.some(
          guard =>
            guard.end <= node.start
            && guard.type === 'IfStatement'
            && valueOnServer(guard.test)
            && exits(guard.consequent),
        )
      default:
        return isFunction(outer) && RUNS_IN_BROWSER.has(receiverOf(outer, ancestors[depth - 1]))
    }
  })
}

/** Whether `pause` can run before `node`, which is in the same function. */
function canPrecede(pause: Located, node: Node): boolean {
  const path = pause.ancestors.slice(pause.ancestors.findLastIndex(isFunction) + 1)
  const apart = path.filter(outer => !contains(outer, node))
  const shared = path.filter(outer => contains(outer, node))
  const fork = shared.at(-1)
  // A `catch` or `finally` follows even a block that returns.
  if (fork?.type !== 'TryStatement' && apart.some(exits)) return false
  if (
    shared.some(
      outer =>
        /^(?:For|While|DoWhile)/.test(outer.type)
        && 'body' in outer
        && contains(outer.body as Node, pause.node)
        && contains(outer.body as Node, node),
    )
  ) {
    return true
  }
  if (fork?.type === 'IfStatement' || fork?.type === 'ConditionalExpression') return contains(fork.test, pause.node)
  if (fork?.type === 'SwitchStatement' && apart[0]?.type === 'SwitchCase') {
    const last = apart[0].consequent.at(-1)
    if (last?.type === 'BreakStatement' || exits(last)) return false
  }
  return pause.node.end <= node.end && !contains(pause.node, node)
}

/** Whether the call runs after an await of `root`, or of a function between the two. */
function runsLate({ node, ancestors }: Call, root: Node, awaits: Located[]): boolean {
  let inner: Node = node
  for (let depth = ancestors.length - 1; inner !== root; depth--) {
    const outer = ancestors[depth]!
    if (!isFunction(outer)) continue
    if (awaits.some(pause => pause.ancestors.findLast(isFunction) === outer && canPrecede(pause, inner))) return true
    const receiver = receiverOf(outer, ancestors[depth - 1])
    if (RESTORES_CONTEXT.has(receiver)) return false
    if (RUNS_LATER.has(receiver)) return true
    inner = outer
  }
  return false
}

/** Finds Nuxt's composables after an `await` in a creator's functions or a loader, where Nuxt has no context. */
export function findLateComposables({ calls, awaits, ourCalls, definitions }: FoundDefinitions): LateComposable[] {
  const definitionOf = (call: Call): FoundDefinition | undefined =>
    definitions.findLast(({ call: { node }, creator }) => contains(node, call.node) || contains(creator, call.node))

  const loaders = ourCalls
    .filter(({ name }) => name === 'defineDataStore' || name === 'defineListStore' || LOADER_FUNCTIONS.includes(name))
    .map(call => ({
      root: call.args
        .slice(call.name === 'defineListStore' ? 1 : 0, call.name === 'defineDataStore' ? 1 : 2)
        .find(isFunction),
      place: 'loader' as const,
      definition: definitionOf(call),
    }))
  const creators = definitions.map(definition => ({ root: definition.creator, place: 'creator' as const, definition }))
  const places = [...loaders, ...creators].filter(({ root }) => isFunction(root))

  return calls.flatMap((call) => {
    const found = places.find(({ root }) => contains(root, call.node))
    if (!found || (call.source !== undefined && !NUXT_SOURCE.test(call.source))) return []
    const { root, place, definition } = found
    const needsContext = READERS.has(call.name) || (place === 'loader' && ACTIONS.has(call.name))
    return needsContext && !onlyInBrowser(call) && runsLate(call, root!, awaits)
      ? { composable: call.name, place, definition }
      : []
  })
}
