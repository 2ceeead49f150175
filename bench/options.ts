import { parseArgs } from 'node:util'

export const { values: options } = parseArgs({
  options: {
    'only': { type: 'string' },
    'quick': { type: 'boolean' },
    'skip-build': { type: 'boolean' },
    'profile': { type: 'boolean' },
    'write': { type: 'boolean' },
    'resume': { type: 'boolean' },
    'node': { type: 'string', multiple: true, default: [] },
  },
})

/** A count or a duration: the first in a full run, the second with `--quick`. */
export const effort = (full: number, quick: number) => options.quick ? quick : full
