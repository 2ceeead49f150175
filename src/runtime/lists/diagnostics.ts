import type { Catalogue } from '../core/diagnostics'

export const listCodes = {
  'bad-page': () => [
    'Its loader answered with a page that is neither an array nor has an array in items.',
    'Return the records or their ids, or { items, next }.',
  ],
  'not-in-lists': id => [
    `Its records come from lists, and no list that is open has id ${id}.`,
    'Open the record\'s list first, or give the store a loader that fetches one id.',
  ],
  'repeated-cursor': cursor => [
    `A page's next or prev is ${cursor}, which the list has loaded already. The list ends there.`,
    'Pass the cursor on to the API, and return null as next on the last page.',
  ],
  'option-threw': fault => [
    `Its option ${fault}, so the list stays as it was.`,
    'Let the function take every record of the row store, also one that insert() or an optimistic change has made.',
  ],
  'unsaved-row': id => [
    `insert() got the record ${id} as an unsaved write shows it. If that write fails, the row stays in this list.`,
    'Give the list the option where. It then moves the row by itself, and moves it back.',
  ],
} satisfies Catalogue
