// Real Vapor components, compiled from templates by the Vue of the target.
import { createRequire } from 'node:module'
import { inject, onTestFinished } from 'vitest'
import * as Vue from 'vue'

const { compile } = createRequire(`${inject('vueFolder')}/package.json`)('@vue/compiler-vapor')

function compileRender(template: string) {
  const { code } = compile(template, { prefixIdentifiers: true })
  const body = code
    .replace(/import (\{.*\}) from 'vue'/, (_, names) => `const ${names.replaceAll(' as ', ': ')} = Vue`)
    .replace('export function', 'return function')
  return new Function('Vue', body)(Vue)
}

/** A Vapor component with an `id` prop. The template sees what `setup` returns. */
export function vapor(template: string, setup: (props: { id: unknown }) => object = () => ({}), components = {}) {
  return Vue.defineVaporComponent({ props: ['id'], components, setup: props => ({ ...setup(props) }), render: compileRender(template) })
}

/** Mounts a Vapor or a virtual DOM component as an app's root. Either may have children of the other kind. */
export function mountRoot(root) {
  const element = document.body.appendChild(document.createElement('div'))
  const app = (root.__vapor ? Vue.createVaporApp(root) : Vue.createApp(root)).use(Vue.vaporInteropPlugin)
  app.mount(element)
  onTestFinished(() => {
    app.unmount()
    element.remove()
  })
  return { text: () => element.textContent }
}

/** Mounts a component that the test can take off the page. */
export function mountRemovable(Child) {
  const isShown = Vue.ref(true)
  const { text } = mountRoot(vapor('<Child v-if="isShown" />', () => ({ isShown }), { Child }))
  async function remove() {
    isShown.value = false
    await Vue.nextTick()
  }
  return { text, remove }
}
