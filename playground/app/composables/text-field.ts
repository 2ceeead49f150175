export interface TextField {
  readonly text: string
  readonly isUnsaved: boolean
  type: (text: string) => void
  commit: () => Promise<void>
  cancel: () => void
}

/** Keeps typed text until it is saved or cancelled. Made in a creator, it also outlives the page. */
export function useTextField(name: string, saved: () => string, save: (text: string) => Promise<void>): TextField {
  const { attempt } = useToast()
  const typed = ref<string>()
  let sending: string | undefined

  async function send(): Promise<void> {
    const text = typed.value
    if (text === undefined || text === sending) return
    sending = text
    await save(text).finally(() => {
      if (sending === text) sending = undefined
    })
    if (typed.value === text) typed.value = undefined
  }

  return reactive({
    text: computed(() => typed.value ?? saved()),
    isUnsaved: computed(() => typed.value !== undefined),
    type: (text: string) => typed.value = text,
    commit: async () => {
      if (typed.value !== undefined) await attempt(`${name} was not saved.`, send)
    },
    cancel: () => typed.value = undefined,
  })
}
