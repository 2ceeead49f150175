// The checks of Vue's hydration, on HTML from its own server renderer. Only the build runs them.
import { createSSRApp, h, nextTick, shallowRef, Suspense, Teleport } from 'vue'
import type { Component, VNodeChild } from 'vue'
import { renderToString } from 'vue/server-renderer'
import { currentComponent, isHydratingComponent } from '../core/vue-internals'
import { mountInsteadOfHydrating, rendersFrom } from '../hydration/hydration-internals'
import type { AsyncCheck } from './check'
import { mountInMemory, parseHtml } from './memory-renderer'
import type { MemoryNode } from './memory-renderer'

const affects = 'hydrating a component whose data has changed'

async function renderOnServer(component: Component): Promise<MemoryNode> {
  return parseHtml(await renderToString(createSSRApp(component)))
}

/** Hydrates a page with no use of an internal. If that throws, Vue needs more of the DOM than `MemoryNode` has. */
export async function hydratePlainPage(): Promise<void> {
  const teleport = (): VNodeChild => h(Teleport, { to: 'body', disabled: true }, [h('p', 'text')])
  const content = { render: () => [h('p', 'text'), teleport()] }
  const page = { render: () => h(Suspense, null, () => h('main', h(content))) }
  const app = mountInMemory(page, await renderOnServer(page))
  app.unmount()
  mountInMemory(content)
}

/**
 * Hydrates two components, of which only the first reads a text that has changed since the server rendered it.
 * Returns whether that one alone was mounted afresh, in its place, and still follows the text.
 */
async function replacesOnlyChanged(render: (text: string) => VNodeChild, isAsync = false): Promise<boolean> {
  const text = shallowRef('old')
  const reading = (read: () => string): Component => ({
    setup() {
      const component = currentComponent()
      if (isHydratingComponent(component)) mountInsteadOfHydrating(component, () => rendersFrom(component, text))
      const template = (): VNodeChild => render(read())
      return isAsync ? Promise.resolve(template) : template
    },
  })
  const [changed, same] = [reading(() => text.value), reading(() => 'same')]
  let resolve!: () => void
  const resolved = new Promise<void>(done => resolve = done)
  const page = { render: () => h(Suspense, { onResolve: resolve }, () => h('main', [h(changed), h(same)])) }

  const container = await renderOnServer(page)
  const main = container.firstChild!
  const [rendered, renderedText] = [[...main.childNodes], main.textContent]
  text.value = 'new'
  mountInMemory(page, container)
  if (isAsync) await resolved
  const kept = rendered.filter(node => main.contains(node))
  text.value = 'newer'
  await nextTick()
  return kept.length === rendered.length / 2 && kept[0] === rendered[kept.length]
    && main.textContent === renderedText.replaceAll('old', 'newer')
}

export const hydrationChecks: AsyncCheck[] = [{
  internals: 'vnode.el or instance.isMounted',
  affects: 'giving a hydrating component what the server rendered',
  async works() {
    const answers: boolean[] = []
    let instance: ReturnType<typeof currentComponent> = null
    const page = { setup: () => (answers.push(isHydratingComponent(instance = currentComponent())), () => h('p')) }
    mountInMemory(page)
    mountInMemory(page, parseHtml('<p></p>'))
    return [...answers, isHydratingComponent(instance)].join() === 'false,true,false'
  },
}, {
  internals: 'instance.subTree, instance.effect, vnode.shapeFlag, Suspense.hydrate or the renderer\'s p',
  affects,
  async works() {
    const paragraph = (text: string): VNodeChild => h('p', text)
    return await replacesOnlyChanged(paragraph) && replacesOnlyChanged(paragraph, true)
  },
}, {
  internals: 'the comments around a fragment',
  affects,
  works: () => replacesOnlyChanged(text => [h('p', text), [h('p', text)]]),
}, {
  internals: 'the comments around a teleport',
  affects,
  works: () => replacesOnlyChanged(text => h(Teleport, { to: 'body', disabled: true }, [h('p', text)])),
}]
