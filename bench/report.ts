import type { Samples } from './interleave.ts'
import { median, ratio } from './statistics.ts'
import type { Figure } from './statistics.ts'

export interface Row {
  work: string
  /** A ratio with its spread, or an exact count. */
  measured: Figure | number
  unit?: string
  /** The most that the ratio's median, or the count, may be. */
  target?: number
}

export const formatCount = (value: number) => Math.round(value).toLocaleString('en')

export function formatNumber(value: number) {
  if (value >= 100) return formatCount(value)
  if (value >= 10) return value.toFixed(1)
  return value.toFixed(Math.abs(value) < 0.1 ? 3 : 2)
}

/** A ratio that was the same in every round, or had only one, has no spread. */
export function formatFigure({ value, low, high }: Figure) {
  return low === high ? formatNumber(value) : `${formatNumber(value)} (${formatNumber(low)}–${formatNumber(high)})`
}

export function table(head: string[], rows: string[][]) {
  return [head, head.map(() => '---'), ...rows].map(cells => `| ${cells.join(' | ')} |`).join('\n')
}

/** Gives a contender's cell. */
export type Column = (contender: string) => string

export const medianColumn = (samples: Samples, format = formatNumber): Column => name => format(median(samples[name]!))
export const countColumn = (samples: Samples) => medianColumn(samples, formatCount)
export const ratioColumn = (samples: Samples, base: string): Column => name => name === base ? '1' : formatFigure(ratio(samples, name, base))

/** A row for each contender. `labels` maps its name to the text that is shown. */
export function contenderTable(title: string, labels: Record<string, string>, columns: Record<string, Column>) {
  return table([title, ...Object.keys(columns)], Object.entries(labels).map(([name, label]) => [label, ...Object.values(columns).map(column => column(name))]))
}

function formatMeasured({ measured, unit }: Row) {
  return typeof measured === 'number' ? [formatCount(measured), unit].join(' ').trim() : formatFigure(measured)
}

export const figureTable = (title: string, rows: Row[]) => table([title, 'Measured'], rows.map(row => [row.work, formatMeasured(row)]))

function verdict(measured: Row['measured'], target: number) {
  const { value, low, high } = typeof measured === 'number' ? { value: measured, low: measured, high: measured } : measured
  return (value <= target ? 'yes' : '**no**') + (low <= target && target < high ? ', within the spread' : '')
}

export function targetTable(rows: Row[], title = 'Work') {
  return table([title, 'Measured', 'Target', 'Met'], rows.map((row) => {
    const { work, measured, target, unit } = row
    if (target === undefined) return [work, formatMeasured(row), '', '']
    return [work, formatMeasured(row), [target.toLocaleString('en'), unit].join(' ').trim(), verdict(measured, target)]
  }))
}
