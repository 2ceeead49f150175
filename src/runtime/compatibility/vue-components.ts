// The checks of Vue that mount components, or log an error on purpose. Only the build runs them.
import * as vue from 'vue'
import {
  effectScope, getCurrentInstance, h, KeepAlive, nextTick, onMounted, onScopeDispose, onServerPrefetch,
  onWatcherCleanup, shallowRef, useId, watchEffect,
} from 'vue'
import {
  currentComponent, isRenderingTemplate, markPrefetching, onCurrentComponent, outsideComponent, stopScope,
  withComponentOf,
} from '../core/vue-internals'
import type { Instance } from '../core/vue-internals'
import { canBeParked, effectsOfComponent, isLeaving, isParked } from '../lifetime/component-internals'
import type { AsyncCheck } from './check'
import { mountInMemory } from './memory-renderer'

/** The id that `useId()` gives in the child of a component with this setup. */
function idBelow(setup: () => void): string | undefined {
  let id: string | undefined
  const child = { setup: () => (id = useId(), () => null) }
  const parent = { setup: () => (setup(), () => h(child)) }
  mountInMemory({ setup: () => (useId(), () => h(parent)) })
  return id
}

export const componentChecks: AsyncCheck[] = [{
  internals: '__VUE_INSTANCE_SETTERS__ or ssrUtils.setCurrentRenderingInstance',
  affects: 'keeping entries out of the component that asks for them',
  works() {
    const answers: boolean[] = []
    let announced: Instance | null = null
    onCurrentComponent(component => announced = component)
    function leaveAndReturn(): void {
      const instance = getCurrentInstance()
      answers.push(currentComponent() === instance && !outsideComponent(getCurrentInstance)
        && getCurrentInstance() === instance)
    }
    mountInMemory({
      setup() {
        answers.push(announced === getCurrentInstance())
        leaveAndReturn()
        onMounted(leaveAndReturn)
        return () => (leaveAndReturn(), null)
      },
    })
    return answers.join() === 'true,true,true,true'
  },
}, {
  internals: 'the scope that is current in a template',
  affects: 'counting a template as the user of an entry',
  works() {
    const answers: boolean[] = []
    const ask = (): null => (answers.push(isRenderingTemplate()), null)
    mountInMemory({ setup: () => (ask(), onMounted(ask), ask) })
    return answers.join() === 'false,true,false'
  },
}, {
  internals: 'app._context',
  affects: 'the check that Nuxt keeps requests apart',
  works() {
    const app = mountInMemory({ render: () => null })
    return withComponentOf(app, getCurrentInstance)?.appContext.app === app
  },
}, {
  internals: 'instance.sp',
  affects: 'useId() below a component that waits for a load',
  works: () => idBelow(() => markPrefetching(currentComponent()!)) === idBelow(() => onServerPrefetch(() => {})),
}, {
  internals: 'instance.scope, instance.isDeactivated or __isKeepAlive',
  affects: 'entries of a page that KeepAlive has parked',
  async works() {
    let page!: Instance
    const isShown = shallowRef(true)
    const Page = { setup: () => (page = currentComponent()!, watchEffect(() => {}), () => h('p')) }
    mountInMemory({ render: () => h(KeepAlive, () => isShown.value ? h(Page) : null) })
    const wasParked = isParked(page)
    isShown.value = false
    await nextTick()
    return canBeParked(page) && !wasParked && isParked(page) && effectsOfComponent(page).length === 2
  },
}, {
  internals: 'instance.subTree or instance.root',
  affects: 'keeping entries during a leave transition',
  works() {
    let child!: Instance
    const Child = { setup: () => (child = currentComponent()!, () => h('p')) }
    const app = mountInMemory({ render: () => h('main', h(Child)) })
    const wasOnPage = isLeaving(child)
    app.unmount()
    return wasOnPage && !isLeaving(child)
  },
}, {
  internals: 'scope.cleanups or effect.stop',
  affects: 'ending an entry whose clean-up throws',
  works() {
    let cleanups = 0
    function cleanUp(): never {
      throw new Error(`Clean-up ${++cleanups} fails on purpose.`)
    }
    function fill(): void {
      watchEffect(() => onWatcherCleanup(cleanUp))
      onScopeDispose(cleanUp)
    }
    const scope = effectScope(true)
    scope.run(() => [fill(), effectScope().run(fill), fill()])
    stopScope(scope)
    return cleanups === 6
  },
}, {
  internals: 'instance.vapor or instance.block',
  affects: 'entries that Vapor components use',
  works() {
    // What a compiled Vapor template calls. Vue 3.5 has no Vapor.
    const { createComponent } = vue as { createComponent?: (component: object) => Instance }
    if (!createComponent) return true
    const block: never[] = []
    const inSetup: unknown[] = []
    const instance = createComponent({ __vapor: true, setup: () => (inSetup.push(currentComponent()), block) })
    return inSetup[0] === instance && !!instance.vapor && instance.block === block
  },
}]
