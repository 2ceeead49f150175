import { wording } from '../core/diagnostics'
import { dataCodes } from '../data/diagnostics'
import { hydrationCodes } from '../hydration/diagnostics'
import { listCodes } from '../lists/diagnostics'
import { piniaCodes } from '../pinia/diagnostics'
import { recordCodes } from '../records/diagnostics'

/** Lets every folder's errors and warnings say their cause and fix. */
export function addAllWording(): void {
  Object.assign(wording, dataCodes, hydrationCodes, listCodes, piniaCodes, recordCodes)
}
