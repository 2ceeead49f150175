// The ends of the supported range: scripts/test-range runs these.
import { defineConfig } from 'vitest/config'
import { unitTestsOn } from './test/range/other-vue.ts'

const vue = { lowest: '3.5.25', stopsScopesEarly: '3.5.31', next: '3.6.0-rc.9' }

export default defineConfig({
  test: {
    projects: Object.values(vue).map(unitTestsOn),
  },
})
