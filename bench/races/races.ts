import { boardRaces } from './board-races.ts'
import { listRaces } from './list-races.ts'

/** In the order in which they are played. */
export const races = [...listRaces, ...boardRaces]
