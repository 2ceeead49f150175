export interface Toast {
  text: string
  isFailure?: boolean
  label: string
  run: () => unknown
  /** A write that has failed and is kept on screen goes with its toast. */
  write?: StoreWrite
}

/** The toasts on screen, one at most for each subject, such as one field of one issue. */
export function useToasts() {
  const toasts = useState('toasts', () => new Map<string, Toast>()).value
  const lastChanges = useState('last-changes', () => new Map<string, unknown>()).value

  function dismiss(subject: string): void {
    toasts.get(subject)?.write?.discard()
    toasts.delete(subject)
  }

  /**
   * Makes a write, and shows `done`. If it fails, a toast says why and offers it again, unless the subject has had a
   * later one.
   */
  function attempt(failure: string, change: () => Promise<unknown>, subject = failure, done?: Toast): void {
    const run = () => attempt(failure, change, subject, done)
    dismiss(subject)
    if (done) toasts.set(subject, done)
    lastChanges.set(subject, run)
    change().catch((error) => {
      // An `AbortError` says that the user has discarded the new issue which this write was for.
      if (lastChanges.get(subject) !== run || error.name === 'AbortError') return write?.discard()
      toasts.set(subject, { text: `${failure} ${reasonOf(error)}`, isFailure: true, label: 'Try again', run, write })
    })
    const write = cacheStoreWrites().at(-1)
  }

  return { toasts, attempt, dismiss }
}
