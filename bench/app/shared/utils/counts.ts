export interface Counts {
  /** Runs of the derivation's last computed. */
  evaluations: number
  /** Rows that rendered again. */
  renders: number
  /** Calls of the feed's API. */
  requests: number
}

/** For the whole process. On `globalThis`, because Nitro's bundle and the app's bundle each have a copy of this file. */
export const counts = (globalThis as { benchCounts?: Counts }).benchCounts ??= { evaluations: 0, renders: 0, requests: 0 }
