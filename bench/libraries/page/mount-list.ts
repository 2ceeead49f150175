import { createApp, defineComponent, h, ref } from 'vue'
import type { Adapter, List } from './adapter.ts'
import type { Api } from './model-server.ts'

/** Mounts a new app that shows the adapter's list. */
export async function mountList(adapter: Adapter, api: Api) {
  const { plugin, useList } = await adapter(api)
  const isListShown = ref(true)
  let list: List
  const ListView = defineComponent(() => {
    list = useList()
    const { renderRows } = list
    return () => h('div', renderRows())
  })
  const root = document.body.appendChild(document.createElement('main'))
  const app = createApp(() => isListShown.value && h(ListView)).use(plugin)
  app.mount(root)
  return {
    root,
    isListShown,
    /** The list that was mounted last. */
    list: () => list,
    unmount() {
      app.unmount()
      root.remove()
    },
  }
}
