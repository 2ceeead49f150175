import { expect, it } from 'vitest'
import { getAs, inParallel } from '../../support/fixture.ts'

const OWN = /^(?:user-\d+,?)+$/
const OWN_OR_REFUSED = /^(?:(?:user-\d+,?)+|failed:(?:foreign-request|server-watcher))$/
const ownOr = (refusal: string) => new RegExp(`${OWN.source}|^${refusal}$`)
const NEVER_RAN = /^never ran$/

/** The ways of test/fixtures/app/app/utils/careless-ways.ts, with what each may answer. */
const ways = {
  'entry-computed': OWN,
  'entry-function': OWN,
  'family-action': OWN,
  'group': OWN,
  'batch': OWN,
  'entry-watcher': NEVER_RAN,
  'family-watcher': NEVER_RAN,
  'pinia-watcher': NEVER_RAN,
  'subscription': NEVER_RAN,
  'plugin-watcher': OWN_OR_REFUSED,
  'kept-entry': OWN_OR_REFUSED,
  'kept-refs': OWN_OR_REFUSED,
  'kept-family': OWN_OR_REFUSED,
  'kept-in-ref': OWN_OR_REFUSED,
  'kept-in-state': OWN_OR_REFUSED,
  'kept-load': OWN_OR_REFUSED,
  'kept-data-entry': OWN_OR_REFUSED,
  'kept-for-helper': ownOr('failed:(?:foreign-request|request-ended)'),
  'computed-of-entry': OWN,
  'computed-of-pinia': OWN,
  'computed-of-state': OWN,
  'computed-of-computed': OWN,
  'computed-made-once': OWN,
  'computed-in-helper': ownOr('failed:shared-computed'),
  'own-computed-in-queue': ownOr('failed:shared-computed'),
  'default-state': /^user-\d+$/,
  'shared-record': ownOr('failed:shared-record'),
  'reference-data': OWN,
  'queued-cookie': /^refused$/,
  'queue': OWN_OR_REFUSED,
}

export function carelessTests(server: () => { url: string, log: () => string }, users = 200) {
  // These come first, so that each way meets a server that has never run it.
  it.each(Object.entries(ways))(`shows none of ${users} overlapping users another's value through careless code: %s`, async (way, allowed) => {
    const pages = await inParallel(users, 50, index => getAs(`user-${index}`, `${server().url}/careless/${way}`))
    expect(pages.filter(page => page.foreign).length).toBe(0)
    const answers = pages.flatMap(page => page.main!.split(';').slice(0, -1))
    expect(answers).toHaveLength(users * 3)
    expect(answers.filter(answer => !allowed.test(answer))).toEqual([])
  })

  // Pages of one kind resume in step, and so never render while another request's setup is left current.
  it('shows no user another\'s value through all careless code, among pages that resume at other moments', async () => {
    const pages = await inParallel(120, 60, (index) => {
      const path = ['/careless/all', `/context/helper?depth=${index % 8 + 1}`, '/exit/ok'][index % 3]
      return getAs(`user-${index}`, server().url + path)
    })
    expect(pages.filter(page => page.foreign || page.status !== 200).length).toBe(0)
  })

  it(`renders a page that the host caches as a guest's, for ${users} overlapping users`, async () => {
    const headers = { 'authorization': 'Bearer user-0', 'x-api-key': 'user-0' }
    const pages = await inParallel(users, 50, index => getAs(`user-${index}`, `${server().url}/host-cached/page`, { headers }))
    expect(pages.filter(page => page.main !== 'guest' || /user-\d/.test(page.html)).length).toBe(0)
  })

  it('fails a page that edits a shared record, and logs the store, the cause and the fix', async () => {
    await getAs('user-1', `${server().url}/mistake?kind=edit`)
    expect((await getAs('user-2', `${server().url}/mistake?kind=edit`)).status).toBe(500)
    await expect.poll(server().log).toMatch(/shared-record in store "plans": An entry wrote .* Fix: Give each request/)
  })
}
