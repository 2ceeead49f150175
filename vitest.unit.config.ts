// The tests that need only Vue. Stryker runs these alone.
import { defineConfig } from 'vitest/config'

export const unit = {
  name: 'unit',
  include: ['test/unit/**/*.test.ts'],
  environment: 'happy-dom',
  setupFiles: ['test/support/console.ts', 'test/support/unit-setup.ts'],
  testTimeout: 30_000,
}

// Stryker starts the tests again for each mutant, and a new environment for each file would take most of that time.
export default defineConfig({ test: { ...unit, isolate: false } })
