// Vitest's global setup: a folder that the test files of one run share, and that goes when the run ends.
import type { TestProject } from 'vitest/node'
import { makeTempDir, removeDir } from './package.ts'

declare module 'vitest' {
  interface ProvidedContext {
    runFolder: string
  }
}

export default async function provideRunFolder(project: TestProject) {
  const folder = await makeTempDir()
  project.provide('runFolder', folder)
  return () => removeDir(folder)
}
