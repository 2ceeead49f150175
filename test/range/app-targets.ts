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
  /** Whether Vite builds the server too, as it does by default in Nuxt 5. */
  nitroViteEnvironment?: boolean
}

declare module 'vitest' {
  interface ProvidedContext {
    target: AppTarget
  }
}

/** Runs a file of this folder that builds and serves an app. */
export function builtAppTests(name: string, file = name, provide = {}): TestProjectInlineConfiguration {
  return {
    test: {
      name,
      include: [`test/range/${file}.test.ts`],
      provide,
      testTimeout: 300_000,
      hookTimeout: 900_000,
      expect: { poll: { timeout: 20_000 } },
      // Builds and browsers starve each other on a small machine.
      fileParallelism: false,
      sequence: { groupOrder: 1 },
    },
  }
}

/** Runs a file of this folder on an app that installs the packed module: by default, isolation and hydration. */
export function appTestsOn(name: string, target: AppTarget, file = 'app'): TestProjectInlineConfiguration {
  return builtAppTests(name, file, { target })
}
