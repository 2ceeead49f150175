// What Nuxt's own files get on the server in place of three of Vue's exports. These pass over a component that another
// request has left current. Nuxt's core imports this file, so it must import nothing of Nuxt.
import * as vue from 'vue'
import { pastForeignComponent } from '../server/caller'

export function getCurrentInstance(): vue.ComponentInternalInstance | null {
  return pastForeignComponent(vue.getCurrentInstance)
}

export function hasInjectionContext(): boolean {
  return pastForeignComponent(vue.hasInjectionContext)
}

export function inject(...args: Parameters<typeof vue.inject>): unknown {
  return pastForeignComponent(() => vue.inject(...args))
}
