import type { TestProject } from 'vitest/node'
import { npmInstall, sameVersion, writeFiles } from '../support/package.ts'
import { folderOfVue, VUE_USERS } from './other-vue.ts'

/** Installs the project's other Vue. The folder stays, so the next run has nothing to fetch. */
export default async function installVue(project: TestProject) {
  const { vueVersion } = project.getProvidedContext()
  const folder = folderOfVue(vueVersion)
  // No range of a peer admits a release candidate.
  const overrides = Object.fromEntries(['vue', '@vue/compiler-dom', '@vue/server-renderer'].map(name => [name, vueVersion]))
  await writeFiles(folder, { 'package.json': JSON.stringify({ private: true, dependencies: { vue: vueVersion }, overrides }) })
  await npmInstall(folder, await Promise.all(VUE_USERS.map(sameVersion)))
}
