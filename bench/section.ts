import type { Build } from './builds.ts'
import type { Row } from './report.ts'

export interface Result {
  /** Our figures, which a run prints beside their targets. */
  rows: Row[]
  /** The section's figures as Markdown. It goes to the block of docs/performance.md that has the section's name. */
  table: string
  /** The section's line in the README. */
  headline?: { work: string, ours: string, others: string }
}

/** A part of the benchmark that `--only` can choose. */
export interface Section {
  needs: Build[]
  measure: () => Promise<Result>
}

/** The contenders that several sections have. */
export const labels = {
  'plain': 'Plain computeds',
  'pinia': 'A Pinia store for each id',
  'vue-cache-store': 'vue-cache-store',
  'ours': 'nuxt-cache-store',
}
