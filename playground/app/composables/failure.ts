/** `attempt` runs a change and shows the API's message when it fails. */
export function useFailure() {
  const message = useState('failure', () => '')

  async function attempt(change: () => Promise<unknown>) {
    message.value = ''
    try {
      await change()
    }
    catch (error) {
      message.value = (error as { data?: { message?: string } }).data?.message ?? 'The server did not answer.'
    }
  }

  return { message, attempt }
}
