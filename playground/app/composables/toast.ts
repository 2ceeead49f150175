export interface Toast {
  text: string
  isFailure?: boolean
  action: { label: string, run: () => unknown }
}

/** The one toast on screen. `attempt` runs a change, and if it fails, says why and offers to run it again. */
export function useToast() {
  const toast = useState<Toast | undefined>('toast')

  async function attempt(failureText: string, change: () => Promise<unknown>): Promise<void> {
    if (toast.value?.isFailure) toast.value = undefined
    try {
      await change()
    }
    catch (error) {
      const action = { label: 'Try again', run: () => attempt(failureText, change) }
      toast.value = { text: `${failureText} ${reasonOf(error)}`, isFailure: true, action }
    }
  }

  return { toast, attempt }
}
