// The races on a board. Each starts with "Tea 1, Milk 1" to do and "Rice 1" done, which reads "Tea 1, Milk 1 / Rice 1".
import type { Board } from '../libraries/page/board.ts'
import type { ModelServer } from '../libraries/page/model-server.ts'
import { answerOldest, refuseWrite } from './steps.ts'
import type { Race } from './steps.ts'

export interface BoardStage {
  server: ModelServer
  board: Board
}

const tea = { id: 1, name: 'Tea', count: 1, column: 'todo', place: 1 }
const milk = { id: 2, name: 'Milk', count: 1, column: 'todo', place: 2 }
const rice = { id: 3, name: 'Rice', count: 1, column: 'done', place: 3 }
const draft = { id: -1, name: 'Salt', count: 1, column: 'todo', place: 4 }

export const cards = [tea, milk, rice]

const START = 'Tea 1, Milk 1 / Rice 1'
const EDITED_DRAFT = 'Tea 1, Milk 1, Salt 2 / Rice 1'

export const boardRaces: Race<BoardStage>[] = [
  {
    title: 'A row moves to another list, and is refused',
    steps: [
      { title: 'Tea is moved', act: ({ board }) => board.edit(tea, { column: 'done' }), allowed: ['Milk 1 / Tea 1, Rice 1'] },
      { title: 'the move fails', act: refuseWrite, allowed: [START] },
    ],
    ending: [START],
  },
  {
    title: 'A bulk edit over two lists fails',
    steps: [
      { title: 'Tea and Rice are set to 2', act: ({ board }) => board.editMany([tea, rice], { count: 2 }), allowed: ['Tea 2, Milk 1 / Rice 2'] },
      { title: 'the edit fails', act: refuseWrite, allowed: [START] },
    ],
    ending: [START],
  },
  {
    title: 'A new row is edited before it has its id',
    steps: [
      { title: 'Salt is created', act: ({ board }) => board.create(draft), allowed: ['Tea 1, Milk 1, Salt 1 / Rice 1'] },
      { title: 'its count is set to 2', act: ({ board }) => board.edit(draft, { count: 2 }), allowed: [EDITED_DRAFT] },
      { title: 'the create is answered', act: answerOldest('write'), allowed: [EDITED_DRAFT] },
    ],
    ending: [EDITED_DRAFT],
  },
]
