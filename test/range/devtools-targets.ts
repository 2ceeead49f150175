import type { TestProjectInlineConfiguration } from 'vitest/config'
import { appTestsOn } from './app-targets.ts'
import type { AppTarget } from './app-targets.ts'

/** The tab in Nuxt DevTools, on an app that installs the packed module. */
export function devtoolsTestsOn(name: string, target: Pick<AppTarget, 'packages' | 'config'>): TestProjectInlineConfiguration {
  return { test: { ...appTestsOn(name, target).test, include: ['test/range/devtools.test.ts'] } }
}
