import { readFile, writeFile } from 'node:fs/promises'
import { projectRoot } from '../test/support/processes.ts'

export interface Row {
  work: string
  /** The measured ratio, or size. */
  value: number
  unit?: string
  /** The most that `value` may be. */
  target?: number
}

const format = (value: number, unit = '') => unit ? `${value.toLocaleString('en')} ${unit}` : value.toFixed(value < 0.1 ? 3 : 2)

export function table(head: string[], rows: string[][]) {
  return [head, head.map(() => '---'), ...rows].map(cells => `| ${cells.join(' | ')} |`).join('\n')
}

export function targetTable(rows: Row[]) {
  return table(['Work', 'Measured', 'Target', 'Met'], rows.map(({ work, value, unit, target }) =>
    [work, format(value, unit), ...target === undefined ? ['', ''] : [format(target, unit), value <= target ? 'yes' : '**no**']]))
}

export function ratioTable(corner: string, columns: Record<string, Record<string, number>>) {
  const names = Object.keys(Object.values(columns)[0]!)
  return table([corner, ...Object.keys(columns)], names.map(name => [name, ...Object.values(columns).map(column => format(column[name]!))]))
}

/** Replaces the measured part of docs/performance.md, and its chart. */
export async function writeDocs(figures: string, chart: string) {
  const path = `${projectRoot}/docs/performance.md`
  const page = await readFile(path, 'utf8')
  await writeFile(path, page.replace(/(<!-- figures -->\n).*(<!-- \/figures -->)/s, (_all, start, end) => `${start}${figures}\n${end}`))
  await writeFile(`${projectRoot}/docs/images/performance.svg`, chart)
}
