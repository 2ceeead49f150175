/** One step of a race, as it went. */
export interface StepRecord {
  title: string
  /** The screens that are right when the step is over, from the oldest data to the newest. */
  allowed: string[]
  /** The screen before the step, and then each different one. */
  shown: string[]
}

export interface RaceRecord {
  steps: StepRecord[]
  /** How many reads the library sent after the list's first load. */
  reads: number
  /** How many of those it aborted. */
  cancelledReads: number
}

/** One contender's races, in order, with a gap for each that it did not play. */
export type Played = (RaceRecord | undefined)[]

export interface Verdict {
  /** The first screen that was wrong, if any was. */
  mistake?: { step: string, screen: string }
  /** Whether the last screen has the newest data. */
  endsRight: boolean
}

/** A step may keep the screen that it began with for a while, but must end on an allowed one, and never go back. */
function findWrongScreen({ allowed, shown }: StepRecord) {
  const places = shown.map(screen => allowed.indexOf(screen))
  if (shown.length === 1) return places[0] === -1 ? shown[0] : undefined
  return shown.find((_screen, index) => index > 0 && (places[index] === -1 || places[index]! < places[index - 1]!))
}

export function judge(steps: StepRecord[]): Verdict {
  const last = steps.at(-1)!
  const lastScreen = last.shown.at(-1)!
  const endsRight = lastScreen === last.allowed.at(-1)
  for (const step of steps) {
    const screen = findWrongScreen(step)
    if (screen !== undefined) return { mistake: { step: step.title, screen }, endsRight }
  }
  return endsRight ? { endsRight } : { mistake: { step: last.title, screen: lastScreen }, endsRight }
}

/**
 * A race's cell in the table. `ifCancelled` words the case of a library that showed nothing wrong,
 * and lacks the newest data because it aborted a read.
 */
export function wordVerdict({ steps, cancelledReads }: RaceRecord, ifCancelled?: string) {
  const { mistake, endsRight } = judge(steps)
  if (!mistake) return 'right'
  if (endsRight) return 'wrong for a while'
  const showedNothingWrong = steps.every(step => findWrongScreen(step) === undefined)
  return ifCancelled && cancelledReads && showedNothingWrong ? ifCancelled : '**stays wrong**'
}
