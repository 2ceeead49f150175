import { join } from 'node:path'
import type { TestProjectInlineConfiguration } from 'vitest/config'
import { unit } from '../../../vitest.unit.config.ts'
import { folderOfVue } from '../other-vue.ts'

declare module 'vitest' {
  interface ProvidedContext {
    vueFolder: string
  }
}

/** The Vapor tests. Vue's build for Node has no Vapor, so they get the build for bundlers. */
export function vaporTestsOn(version: string): TestProjectInlineConfiguration {
  const packages = join(folderOfVue(version), 'node_modules')
  return {
    define: { __VUE_OPTIONS_API__: true, __VUE_PROD_DEVTOOLS__: false, __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: false },
    resolve: {
      alias: [
        { find: /^vue$/, replacement: `${packages}/vue/dist/vue.runtime.esm-bundler.js` },
        { find: /^@vue\/(shared|reactivity|runtime-\w+)$/, replacement: `${packages}/@vue/$1/dist/$1.esm-bundler.js` },
      ],
    },
    test: {
      ...unit,
      name: `unit-vue-${version}_vapor`,
      include: ['test/range/vapor/*.test.ts'],
      server: { deps: { inline: [/\.esm-bundler\.js/] } },
      globalSetup: 'test/range/install-vue.ts',
      provide: { vueVersion: version, vueFolder: folderOfVue(version) },
    },
  }
}
