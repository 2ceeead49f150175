declare module '#build/cache-store-options.mjs' {
  export const options: import('./runtime/types').Options
  export const strict: boolean
  export const isolateNuxt: boolean
  export const asyncContext: boolean
  export const versions: { nitro?: string, piniaModule?: string }
}

declare module '#build/cache-store-pinia.mjs' {
  export const defineStore: ((id: string, options: object) => { $id: string }) | undefined
}

// Nitro 3, which an app on Nitro 2 does not have.
declare module 'nitro/app' {
  export function getRouteRules(method: string, pathname: string): { routeRules?: object }
}
