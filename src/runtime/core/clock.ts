// A count of events. It tells which of two came first, and holds nothing of any request.
let last = 1

/** A number that is greater than every earlier one, and than 1. */
export function tick(): number {
  return ++last
}
