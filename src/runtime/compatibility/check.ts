// A check tries an internal of another library on real objects, through the same function that the module uses. They
// are objects of its own: an app may have changed its own in any way, and a false alarm takes a site down.
// test/e2e/changed-internals.test.ts and test/e2e/suites/changed-server.ts change each internal in a copy of its
// library, and expect a refusal.
import { explain } from '../core/diagnostics'

export interface Check<Result = boolean> {
  /** The library's own names for what is tried. */
  internals: string
  /** What goes wrong in an app if they have changed. */
  affects: string
  /** The module option that, set to `false`, does without them. */
  option?: 'isolateNuxt' | 'isolatePinia'
  /** It guards no leak, so a server goes on without it. */
  onlyWarns?: boolean
  /** A check that throws has failed. */
  works: () => Result
}

export type AsyncCheck = Check<boolean | Promise<boolean>>

export type FailedCheck = Omit<Check, 'works'>

const CODES = {
  'Vue': 'unsupported-vue',
  'Nuxt': 'unsupported-nuxt',
  'Nitro': 'unsupported-nitro',
  'Pinia': 'unsupported-pinia',
  'Pinia Colada': 'unsupported-pinia',
  '@pinia/nuxt': 'unsupported-pinia',
} as const

export type Library = keyof typeof CODES

/** Versions that the tests run on: that of package-lock.json, and those of other majors in vitest.range.config.ts. */
export const WORKING_VERSIONS: Record<Library, string> = {
  'Vue': '3.5.48',
  'Nuxt': '4.7.1 or 3.21.0',
  'Nitro': '2.14.0 or 3.0.261103-rc',
  'Pinia': '4.1.0',
  'Pinia Colada': '1.4.6',
  '@pinia/nuxt': '1.0.3',
}

export function failedChecks(checks: Check[]): FailedCheck[] {
  return checks.filter(({ works }) => {
    try {
      return !works()
    }
    catch {
      return true
    }
  })
}

/** Runs the checks one after another, since they share Vue's scheduler. */
export async function failedAsyncChecks(checks: AsyncCheck[]): Promise<FailedCheck[]> {
  const failed: FailedCheck[] = []
  for (const check of checks) {
    if (!await (async () => check.works())().catch(() => false)) failed.push(check)
  }
  return failed
}

/** Names the library, its version, what has changed, what that affects, and the fix. */
export function describeFailures(library: Library, version: string | undefined, failed: FailedCheck[]): string {
  const changes = failed.map(({ internals, affects }) => `${internals} (affects ${affects})`).join('; ')
  const subject = version ? `${library} ${version}` : `This ${library}`
  const { option } = failed[0]!
  const canTurnOff = option && failed.every(check => check.option === option)
  return [
    explain(CODES[library], undefined, `${subject} has changed ${changes}`),
    `${library} ${WORKING_VERSIONS[library]} works.`,
    ...canTurnOff ? [`To run without this protection, set cacheStore: { ${option}: false }.`] : [],
  ].join(' ')
}

// The internals that have had their warning.
const warned = new Set<string>()

/** Throws if a check has failed, or warns once if it guards no leak. Production keeps the wording. */
export function refuseIfFailed(library: Library, version: string | undefined, failed: FailedCheck[]): void {
  const refused = failed.filter(check => !check.onlyWarns)
  if (refused.length) {
    throw Object.assign(new Error(describeFailures(library, version, refused)), { code: CODES[library] })
  }
  for (const check of failed) {
    if (!warned.has(check.internals)) console.warn(describeFailures(library, version, [check]))
    warned.add(check.internals)
  }
}
