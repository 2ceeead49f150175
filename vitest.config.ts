import { defineVitestProject } from '@nuxt/test-utils/config'
import { defineConfig } from 'vitest/config'
import { unit } from './vitest.unit.config.ts'

export default defineConfig({
  test: {
    projects: [
      { test: unit },
      await defineVitestProject({
        test: {
          name: 'nuxt',
          include: ['test/nuxt/**/*.test.ts'],
          setupFiles: ['test/support/console.ts'],
          hookTimeout: 120_000,
          environmentOptions: { nuxt: { rootDir: 'test/fixtures/runtime' } },
        },
      }),
      {
        test: {
          name: 'e2e',
          include: ['test/{e2e,types}/**/*.test.ts'],
          globalSetup: 'test/support/run-folder.ts',
          testTimeout: 300_000,
          hookTimeout: 900_000,
          // A build or a browser takes about one core. More at once starve each other on a small machine.
          maxWorkers: 2,
          expect: { poll: { timeout: 20_000 } },
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
})
