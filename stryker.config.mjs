// `npm run mutate`: mutation tests of the runtime that needs only Vue, against the unit tests. It is too slow for CI.
export default {
  testRunner: 'vitest',
  vitest: { configFile: 'vitest.unit.config.ts', related: false },
  mutate: ['src/runtime/{core,lifetime,records,hydration,cache,loads,writes,lists,api}/*.ts', '!**/diagnostics.ts'],
  // Copies only what the unit tests need. The memory tests would add seconds to every mutant.
  ignorePatterns: [
    '/*', '!/src', '!/test', '/test/*', '!/test/unit', '!/test/support', '!/package.json', '!/vitest.unit.config.ts',
    'memory.test.ts', 'race-judge.test.ts', '/test/unit/build', '/test/unit/nitro',
  ],
  reporters: ['clear-text', 'progress-append-only', 'json'],
  clearTextReporter: { reportTests: false, logTests: false },
  thresholds: { high: 95, low: 90, break: 90 },
}
