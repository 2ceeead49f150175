export interface Person {
  id: number
  first: string
  last: string
}

export interface Post {
  id: number
  title: string
  authorId: number
}

export const range = (length: number) => Array.from({ length }, (_, index) => index)

export const personOf = (id: number): Person => ({ id, first: `First${id}`, last: `Last${id}` })

/** Each author has two of the feed's posts. */
export const postOf = (id: number): Post => ({ id, title: `Post ${id}`, authorId: id >> 1 })

/** A fixed order that is far from the order of ids, so that a sort moves nearly every record. */
export const shuffled = (a: { id: number }, b: { id: number }) => a.id * 7919 % 10_007 - b.id * 7919 % 10_007

export const LIST_ROWS = 2000
export const NEXT_PAGE_ROWS = 100
export const BULK_ROWS = 100
export const FEED_ROWS = 40
export const PAYLOAD_RECORDS = 5000
