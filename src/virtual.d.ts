declare module '#build/cache-store-options.mjs' {
  export const options: import('./runtime/types').Options
  export const strict: boolean
  export const isolateNuxt: boolean
  export const asyncContext: boolean
}
