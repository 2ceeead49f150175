// What the module costs a page that does not use it.
import { run } from '../../test/support/processes.ts'
import { pick } from '../interleave.ts'
import { options } from '../options.ts'
import { figureTable } from '../report.ts'
import type { Row } from '../report.ts'
import type { Section } from '../section.ts'
import { measurePage } from '../servers.ts'
import { ratio } from '../statistics.ts'

export const noStore: Section = {
  needs: ['ours', 'peers'],
  async measure() {
    const rows: Row[] = []
    for (const node of [process.execPath, ...options.node]) {
      const version = Number.parseInt((await run(node, ['--version'])).slice(1))
      const { samples } = await measurePage({
        contenders: ['ours', 'without'],
        path: () => '/plain',
        seconds: 50,
        warmUpMs: 6000,
        node,
      })
      rows.push({
        work: `Page with no store ÷ the app without the module, Node ${version}`,
        measured: ratio(pick(samples, sample => sample.cpu), 'ours', 'without'),
      })
    }
    return { rows, table: figureTable('Server CPU', rows) }
  },
}
