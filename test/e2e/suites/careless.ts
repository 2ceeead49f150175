import { expect, it } from 'vitest'
import { getAs, inParallel } from '../../support/fixture.ts'

const OWN = /^(?:user-\d+,?)+$/
const OWN_OR_REFUSED = /^(?:(?:user-\d+,?)+|failed:(?:foreign-request|server-watcher))$/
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
  'queue': OWN_OR_REFUSED,
}

export function carelessTests(server: () => { url: string }, users = 200) {
  // Pages of one kind resume in step, and so never render while another request's setup is left current.
  it('shows no user another\'s value through all careless code, among pages that resume at other moments', async () => {
    const pages = await inParallel(120, 60, (index) => {
      const path = ['/careless/all', `/context/helper?depth=${index % 8 + 1}`, '/exit/ok'][index % 3]
      return getAs(`user-${index}`, server().url + path)
    })
    expect(pages.filter(page => page.foreign || page.status !== 200).length).toBe(0)
  })

  it.each(Object.entries(ways))(`shows none of ${users} overlapping users another's value through careless code: %s`, async (way, allowed) => {
    const pages = await inParallel(users, 50, index => getAs(`user-${index}`, `${server().url}/careless/${way}`))
    expect(pages.filter(page => page.foreign).length).toBe(0)
    const answers = pages.flatMap(page => page.main!.split(';').slice(0, -1))
    expect(answers).toHaveLength(users * 3)
    expect(answers.filter(answer => !allowed.test(answer))).toEqual([])
  })
}
