import type { TestProjectInlineConfiguration } from 'vitest/config'

export interface AppTarget {
  /** The version or range of each package to install. */
  packages: Record<string, string>
  /** Replaces the Vue that Nuxt would get. */
  vue?: string
  /** Replaces other packages, at any depth. */
  pinned?: Record<string, string>
  pnpm?: boolean
  /** Added to nuxt.config. */
  config?: { builder?: string, future?: object, nitro?: object, app?: { baseURL: string }, cacheStore?: object }
  asyncContext?: boolean
}

declare module 'vitest' {
  interface ProvidedContext {
    target: AppTarget
  }
}

/** Runs a file of this folder on an app that installs the packed module: by default, isolation and hydration. */
export function appTestsOn(name: string, target: AppTarget, file = 'app'): TestProjectInlineConfiguration {
  return {
    test: {
      name,
      include: [`test/range/${file}.test.ts`],
      provide: { target },
      testTimeout: 300_000,
      hookTimeout: 900_000,
      // Builds and browsers starve each other on a small machine.
      fileParallelism: false,
      sequence: { groupOrder: 1 },
    },
  }
}
