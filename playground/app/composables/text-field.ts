export type TextField = ReturnType<typeof useTextField>

/** Keeps typed text until it is sent, and again if that fails. Made in a creator, it also outlives the page. */
export function useTextField(name: string, saved: () => string, save: (text: string) => Promise<unknown>) {
  const { attempt } = useToasts()
  const typed = ref<string>()
  let lastSent: string | undefined

  async function send(): Promise<void> {
    const text = typed.value
    if (text === undefined) return
    lastSent = text
    typed.value = undefined
    await save(text).catch((error) => {
      if (lastSent === text) typed.value ??= text
      throw error
    })
  }

  return reactive({
    text: computed(() => typed.value ?? saved()),
    isUnsaved: computed(() => typed.value !== undefined),
    type: (text: string) => typed.value = text,
    commit: () => typed.value !== undefined && attempt(`${name} was not saved.`, send, send),
    cancel: () => typed.value = undefined,
  })
}
