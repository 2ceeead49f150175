/** The API's own words for a failure, if it answered. */
export function reasonOf(error: unknown): string {
  return (error as { data?: { message?: string } }).data?.message ?? 'The server did not answer.'
}
