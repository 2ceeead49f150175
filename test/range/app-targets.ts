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
  config?: { builder?: string, future?: object, nitro?: object, app?: { baseURL: string } }
}

declare module 'vitest' {
  interface ProvidedContext {
    target: AppTarget
  }
}

/** The isolation and hydration suites, on an app that installs the packed module. */
export function appTestsOn(name: string, target: AppTarget): TestProjectInlineConfiguration {
  return {
    test: {
      name,
      include: ['test/range/app.test.ts'],
      provide: { target },
      testTimeout: 300_000,
      hookTimeout: 900_000,
      // Builds and browsers starve each other on a small machine.
      fileParallelism: false,
      sequence: { groupOrder: 1 },
    },
  }
}
