/**
 * Whether this is Nuxt's bundle for the browser, which then drops the server's code. It is false in a plain Vue app.
 * Unbundled, each read of `import.meta` is slow enough to show in the time of a `get`.
 */
export const IS_CLIENT: boolean = !!import.meta.client
