declare module '#build/cache-store-options.mjs' {
  export const options: import('./runtime/core/types').Options
  export const strict: boolean
}
