// Answers each message with one sample of an operation. Arguments: the contender, the operation.
import { createPerson, operations } from '../operations.ts'
import type { Operation } from '../operations.ts'
import { peers } from '../peers.ts'
import { args, core } from './core.ts'

const [contender, operation] = args as [string, Operation]

process.on('message', () => {
  // Frees the entries of the sample before, as the collector does for a peer.
  core.clearCacheStores()
  process.send!(operations[operation](peers[contender] ?? (() => core.defineCacheStore(createPerson)())))
})
