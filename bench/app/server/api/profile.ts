import { Session } from 'node:inspector/promises'

let session: Session | undefined

/** The first call starts V8's CPU profiler. The next stops it, and answers with the profile. */
export default defineEventHandler(async () => {
  if (session) {
    const { profile } = await session.post('Profiler.stop')
    session.disconnect()
    session = undefined
    return profile
  }
  session = new Session()
  session.connect()
  await session.post('Profiler.enable')
  await session.post('Profiler.setSamplingInterval', { interval: 200 })
  await session.post('Profiler.start')
  return {}
})
