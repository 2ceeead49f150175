import { afterAll, beforeAll } from 'vitest'
import type { RunningServer } from '../../support/processes.ts'

/** Runs a server for the tests of the current file or `describe`. */
export function useServer(start: () => Promise<RunningServer>) {
  let server: RunningServer | undefined
  beforeAll(async () => void (server = await start()))
  afterAll(() => server?.stop())
  return () => server!
}
