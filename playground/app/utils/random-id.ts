/** Sent with a new comment or issue. The API creates nothing for an id that it has had, so a retry is safe. */
export const randomId = (): string => crypto.getRandomValues(new Uint32Array(3)).join('-')
