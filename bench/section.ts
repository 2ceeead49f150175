import type { Build } from './builds.ts'
import type { Row } from './report.ts'
import type { Figure } from './statistics.ts'

export interface Result {
  rows: Row[]
  /** The times and counts behind the rows, as Markdown. They go to docs/benchmarks.md. */
  tables: string[]
  /** A table for docs/performance.md, and the name of its block there. */
  overview?: { block: string, table: string }
  /** For the chart and the README: each contender's share of plain computeds on one page, by its label. */
  page?: { title: string, shares: Record<string, Figure> }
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
