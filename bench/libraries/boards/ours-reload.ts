import { createBoard } from './ours.ts'

export default createBoard({ reloads: true })
