// What Nuxt's own files get on the server in place of three of Vue's exports. After an await in a setup, Vue leaves the
// component current for a microtask, in which another request's code can resume. These pass over such a component.
// Nuxt's core imports this file, so it must import nothing of Nuxt.
import * as vue from 'vue'
import { outsideComponent } from '../core/vue-internals'
import { isForeign, requestOfApp } from '../server/caller'

function inForeignComponent(): boolean {
  return isForeign(requestOfApp(vue.getCurrentInstance()?.appContext.app))
}

export function getCurrentInstance(): vue.ComponentInternalInstance | null {
  return inForeignComponent() ? null : vue.getCurrentInstance()
}

export function hasInjectionContext(): boolean {
  return inForeignComponent() ? outsideComponent(vue.hasInjectionContext) : vue.hasInjectionContext()
}

export function inject(...args: Parameters<typeof vue.inject>): unknown {
  return inForeignComponent() ? outsideComponent(vue.inject, ...args) : vue.inject(...args)
}
