/** Why a request failed, in the API's words if it has answered. */
export const reasonOf = (error: { data?: unknown }): string =>
  (error.data as { message?: string } | undefined)?.message ?? 'The server did not answer.'
