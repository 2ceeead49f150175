import { basename, join } from 'node:path'
import type { Plugin, TestProjectInlineConfiguration } from 'vitest/config'
import { unit } from '../../vitest.unit.config.ts'
import { projectRoot } from '../support/processes.ts'

declare module 'vitest' {
  interface ProvidedContext {
    vueVersion: string
  }
}

/** The packages of the unit tests that import Vue. Each is installed again, beside the other Vue. */
export const VUE_USERS = ['pinia', '@pinia/testing', '@vue/test-utils', '@vueuse/core']

export const folderOfVue = (version: string) => join(projectRoot, `.tmp/vue-${version}`)

/** Takes Vue, and the packages that import it, from another folder. */
export function resolveVueFrom(folder: string): Plugin {
  const isMoved = (source: string) => ['vue', ...VUE_USERS].some(name => source === name || source.startsWith(`${name}/`))
  return {
    // Vitest's cache of modules tells plugins apart by their names alone.
    name: basename(folder),
    enforce: 'pre',
    resolveId(source, _importer, options) {
      if (isMoved(source)) return this.resolve(source, join(folder, 'package.json'), options)
    },
  }
}

/** The unit tests, with another Vue in place of the project's. */
export function unitTestsOn(version: string): TestProjectInlineConfiguration {
  return {
    plugins: [resolveVueFrom(folderOfVue(version))],
    test: {
      ...unit,
      name: `unit-vue-${version}`,
      include: [...unit.include, 'test/range/vue-{version,checks}.test.ts'],
      globalSetup: 'test/range/install-vue.ts',
      provide: { vueVersion: version },
    },
  }
}
