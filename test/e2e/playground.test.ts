import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { useBrowser } from '../support/browser.ts'
import { nuxt, serveBuild, serveDev } from '../support/nuxt.ts'
import { complaintsIn, copyApp } from '../support/scratch-app.ts'
import type { ScratchApp } from '../support/scratch-app.ts'
import { apiTests } from './playground/api.ts'
import { bulkTests } from './playground/bulk.ts'
import { cacheTests } from './playground/cache.ts'
import { commentTests } from './playground/comments.ts'
import { creatingTests } from './playground/creating.ts'
import { deletingTests } from './playground/deleting.ts'
import { editingTests } from './playground/editing.ts'
import { failedLoadTests } from './playground/failed-loads.ts'
import { layoutTests } from './playground/layout.ts'
import { listTests } from './playground/list.ts'
import { movingTests } from './playground/moving.ts'
import { pageLoadTests } from './playground/page-loads.ts'
import { savingTests } from './playground/saving.ts'
import {
  commentBox, enter, entriesOf, eventually, field, goTo, goToIssue, pages, press, switchUser, usePlayground,
} from './playground/support/app.ts'
import { twoTabTests } from './playground/two-tabs.ts'
import { userTests } from './playground/users.ts'
import { useServer } from './suites/target.ts'

const open = useBrowser()
let app: ScratchApp

beforeAll(async () => {
  app = await copyApp('.', ['nuxt.config.ts', 'playground'])
})
afterAll(() => app?.remove())

describe('the production build', () => {
  beforeAll(() => nuxt(app.root, ['build']).then(() => {}))

  // Each subject has its own server, and so starts from the sample data.
  describe.each([
    ['the cache', cacheTests],
    ['editing', editingTests],
    ['slow and failed saves', savingTests],
    ['creating', creatingTests],
    ['moving cards', movingTests],
    ['bulk changes', bulkTests],
    ['comments', commentTests],
    ['hydration and Back', pageLoadTests],
    ['deleting', deletingTests],
    ['users, drafts and tabs', userTests],
    ['two tabs on one board', twoTabTests],
    ['failed loads', failedLoadTests],
    ['the list', listTests],
    ['the layout', layoutTests],
    ['the API', apiTests],
  ])('%s', (_subject, tests) => {
    tests(usePlayground(useServer(() => serveBuild(join(app.root, '.output'))), open))
  })
})

describe('nuxt dev', () => {
  const server = useServer(() => serveDev(app.root))
  const { visit } = usePlayground(server, open)

  it('logs no warning in the browser or on the server', async () => {
    for (const path of pages.slice(1)) await (await visit(path)).text(entriesOf('people')).toBe('8')

    const { page, text, network } = await visit('/')
    await field(page, 'Move LAN-1').press('ArrowLeft')
    const post = await network.holdRequest('POST /api/issues')
    await enter(page, 'New issue', 'Made in development')
    await page.getByRole('link', { name: 'Made in development' }).click()
    await field(page, 'Assignee').selectOption('8')
    await post.release()
    await text('h1').toBe('LAN-361')
    await enter(page, 'Name of Jade Lynx', 'Moss Lynx')
    await goToIssue(page, 1)
    await commentBox(page).fill('A comment')
    await press(page, 'Comment')
    await page.locator('.saving').waitFor({ state: 'detached' })
    await commentBox(page).fill('A draft')
    await switchUser(page, 4)
    await eventually(() => commentBox(page).inputValue()).toBe('')
    await press(page, 'Delete issue')
    await goTo(page, 'All issues')
    await text('.found').toBe('360 found')
    expect(complaintsIn(server().log())).toEqual([])
  })
})
