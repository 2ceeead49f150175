// The races on a paged list. Each starts on one that shows "Tea 1, Milk 1", and whose second page has "Rice 1".
import type { List } from '../libraries/page/adapter.ts'
import type { Edit, Item, ModelServer } from '../libraries/page/model-server.ts'
import { answer, answerOldest, refuseWrite } from './steps.ts'
import type { Race, Step } from './steps.ts'

export const pages = [
  [{ id: 1, name: 'Tea', count: 1 }, { id: 2, name: 'Milk', count: 1 }],
  [{ id: 3, name: 'Rice', count: 1 }],
]

/** The ids are the same as the first user's, so that a late answer has an item to overwrite. */
const nextUsersPages = [[{ id: 1, name: 'Figs', count: 1 }, { id: 2, name: 'Oats', count: 1 }]]

export interface ListStage {
  server: ModelServer
  list: List
  /** Unmounts the list, and then clears the library's caches. */
  logOut: () => Promise<void>
  /** Mounts the list again. */
  logIn: () => void
}

type Act = Step<ListStage>['act']

const step = (title: string, act: Act, ...allowed: string[]): Step<ListStage> => ({ title, act, allowed })

const edit = (change: Edit['change']): Act => ({ list }) => list.edit({ id: 1, change })

function changeAndReload(changed: Edit): Act {
  return ({ server, list }) => {
    server.update(changed)
    return list.reload()
  }
}

const TEA = 'Tea 1, Milk 1'
const CHAI = 'Chai 1, Milk 1'
const MATE = 'Mate 1, Milk 1'
const CHAI_AND_RICE = 'Chai 1, Milk 1, Rice 1'
const NEXT_USER = 'Figs 1, Oats 1'

const renameToChai = step('Tea is renamed to Chai', edit({ name: 'Chai' }), CHAI)

const changeUser = [
  step('the user logs out', ({ server, logOut }) => {
    server.switchUser(nextUsersPages)
    return logOut()
  }, ''),
  step('another user logs in', ({ logIn }) => logIn(), ''),
  step('their list lands', ({ server }) => server.held('read').forEach(answer), NEXT_USER),
]

export const listRaces: Race<ListStage>[] = [
  {
    title: 'A write fails while another is pending',
    steps: [
      renameToChai,
      step('its count is set to 2', edit({ count: 2 }), 'Chai 2, Milk 1'),
      step('the rename fails', refuseWrite, 'Tea 2, Milk 1'),
    ],
    ending: ['Tea 2, Milk 1'],
  },
  {
    title: 'Two writes are answered out of order',
    steps: [
      renameToChai,
      step('it is renamed to Mate', edit({ name: 'Mate' }), MATE),
      step('the server saves in order, and the newest answer lands', ({ server }) => {
        for (const write of server.held('write')) write.run()
        answer(server.held('write').at(-1))
      }, MATE),
      step('any reload lands', answerOldest('read'), MATE),
    ],
    ending: [MATE],
  },
  {
    title: 'Two reloads are answered out of order',
    steps: [
      step('a reload reads Chai', changeAndReload({ id: 1, change: { name: 'Chai' } }), TEA),
      step('a reload reads Mate', changeAndReload({ id: 1, change: { name: 'Mate' } }), TEA),
      step('the newest answer lands', ({ server }) => answer(server.held('read').at(-1)), TEA, CHAI, MATE),
    ],
    ending: [TEA, CHAI, MATE],
  },
  {
    title: 'An old read lands after a write',
    steps: [
      step('a reload reads Tea', ({ list }) => list.reload(), TEA),
      renameToChai,
      step('the write is answered', answerOldest('write'), CHAI),
      step('the old read lands', answerOldest('read'), CHAI),
    ],
    ending: [CHAI],
  },
  {
    title: 'A push comes in mid-write',
    steps: [
      renameToChai,
      step('the server pushes Tea with a count of 5', ({ server, list }) => {
        list.push({ ...server.update({ id: 1, change: { count: 5 } }) })
      }, CHAI, 'Chai 5, Milk 1'),
    ],
    ending: [CHAI, 'Chai 5, Milk 1'],
  },
  {
    title: 'A reload comes in mid-write',
    steps: [
      renameToChai,
      step('a reload reads Tea, and 5 of Milk', changeAndReload({ id: 2, change: { count: 5 } }), CHAI),
      step('the reload lands', answerOldest('read'), CHAI, 'Chai 1, Milk 5'),
    ],
    ending: [CHAI, 'Chai 1, Milk 5'],
  },
  {
    title: 'The next page lands after an edit',
    steps: [
      step('the next page is asked for', ({ list }) => list.loadMore(), TEA),
      renameToChai,
      step('the page lands', answerOldest('read'), CHAI, CHAI_AND_RICE),
    ],
    ending: [CHAI, CHAI_AND_RICE],
    ifCancelled: 'cancels the page',
  },
  {
    title: 'A logout comes in mid-write, and the write is saved',
    steps: [renameToChai, ...changeUser, step('the write is answered', answerOldest('write'), NEXT_USER)],
    ending: [NEXT_USER],
  },
  {
    title: 'A logout comes in mid-write, and the write fails',
    steps: [renameToChai, ...changeUser, step('the write fails', refuseWrite, NEXT_USER)],
    ending: [NEXT_USER],
  },
  {
    title: 'A save changes another row on the server',
    steps: [
      renameToChai,
      step('the server saves, sets Milk to 5, and answers', ({ server }) => {
        server.update({ id: 2, change: { count: 5 } })
        answer(server.held('write')[0])
      }, CHAI),
    ],
    ending: [CHAI, 'Chai 1, Milk 5'],
    knownLossOf: 'ours',
  },
  {
    title: 'A socket echoes a like before its answer',
    steps: [
      step('Tea is liked', ({ list }) => (list.like ?? list.edit)({ id: 1, change: { count: 2 } }), 'Tea 2, Milk 1'),
      step('the server saves, and pushes Tea', ({ server, list }) => list.push({ ...server.held('write')[0]!.run() as Item }), 'Tea 2, Milk 1'),
    ],
    ending: ['Tea 2, Milk 1'],
  },
  {
    title: 'A newer push overtakes the answer to a save',
    steps: [
      renameToChai,
      step('the server saves, and then pushes a count of 5', ({ server, list }) => {
        server.held('write')[0]!.run()
        list.push({ ...server.update({ id: 1, change: { count: 5 } }) })
      }, CHAI, 'Chai 5, Milk 1'),
    ],
    ending: [CHAI, 'Chai 5, Milk 1'],
  },
  {
    title: 'A save gets a 409, as another user was first',
    steps: [
      renameToChai,
      step('the server has Mate, and refuses', ({ server }) => {
        server.update({ id: 1, change: { name: 'Mate' } })
        server.held('write')[0]!.refuse(409)
      }, CHAI, TEA),
    ],
    ending: [CHAI, TEA, MATE],
  },
]
