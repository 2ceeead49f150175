// Keeps the sections that a run of `--write` has finished, so that one failure does not cost the whole run.
import { mkdir, readFile, writeFile } from 'node:fs/promises'
import { scratchDir } from './builds.ts'
import type { Result } from './section.ts'

/** Results by the name of their section. */
type Progress = Record<string, Result>

const path = `${scratchDir}/progress.json`

export async function saveProgress(finished: Progress) {
  await mkdir(scratchDir, { recursive: true })
  await writeFile(path, JSON.stringify(finished))
}

export const readProgress = async (): Promise<Progress> => JSON.parse(await readFile(path, 'utf8'))
