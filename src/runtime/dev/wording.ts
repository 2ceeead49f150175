import { wording } from '../core/diagnostics'
import { hydrationCodes } from '../hydration/diagnostics'
import { listCodes } from '../lists/diagnostics'
import { loadCodes } from '../loads/diagnostics'
import { piniaCodes } from '../pinia/diagnostics'
import { recordCodes } from '../records/diagnostics'
import { writeCodes } from '../writes/diagnostics'

const catalogues = [loadCodes, writeCodes, hydrationCodes, listCodes, piniaCodes, recordCodes] as const

type CodesOf<Catalogue> = Catalogue extends unknown ? keyof Catalogue : never

export type FolderCode = CodesOf<typeof catalogues[number]>

/** Lets every folder's errors and warnings say their cause and fix. */
export function addAllWording(): void {
  Object.assign(wording, ...catalogues)
}
