// Takes one sample of an operation. Arguments: the contender, the operation.
import { createPerson, operations } from '../operations.ts'
import type { Operation } from '../operations.ts'
import { peers } from '../peers.ts'
import { args, core } from './core.ts'

const [contender, operation] = args as [string, Operation]

const WARM_UPS = 3
const REPEATS = 8

function sample() {
  // Frees the entries of the sample before, as the collector does for a peer.
  core.clearCacheStores()
  return operations[operation](peers[contender] ?? (() => core.defineCacheStore(createPerson)()))
}

// A mean, as the growth of Vue's weak maps falls on some samples and not on others.
const samples = operation === 'memory' ? [sample()] : Array.from({ length: WARM_UPS + REPEATS }, sample).slice(WARM_UPS)
console.log(samples.reduce((sum, value) => sum + value) / samples.length)
