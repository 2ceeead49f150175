export interface Toast {
  text: string
  isFailure?: boolean
  label: string
  run: () => unknown
}

/** The toasts on screen, one at most for each subject, such as one field of one issue. */
export function useToasts() {
  const toasts = useState('toasts', () => new Map<unknown, Toast>()).value
  const lastChanges = useState('last-changes', () => new Map<unknown, unknown>()).value

  /** Runs a change. If it fails, a toast says why and offers it again, unless the subject has had a later change. */
  async function attempt(failure: string, change: () => Promise<unknown>, subject: unknown = failure): Promise<void> {
    const run = () => attempt(failure, change, subject)
    toasts.delete(subject)
    lastChanges.set(subject, run)
    await change().catch((error) => {
      const text = `${failure} ${error.data?.message ?? 'The server did not answer.'}`
      if (lastChanges.get(subject) === run) toasts.set(subject, { text, isFailure: true, label: 'Try again', run })
    })
  }

  return { toasts, attempt }
}
