// The tests that need only Vue. Stryker runs these alone.
import { defineConfig } from 'vitest/config'

export const unit = {
  name: 'unit',
  include: ['test/unit/**/*.test.ts'],
  environment: 'happy-dom',
  setupFiles: ['test/support/console.ts'],
  testTimeout: 30_000,
}

export default defineConfig({ test: unit })
