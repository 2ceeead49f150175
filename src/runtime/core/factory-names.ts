// The build puts `nameDefinitions` around a top-level statement that calls a function, which may define stores.

// Set only while one statement of a module runs, and holds nothing of a request.
let origin: string | undefined
let count = 0

/** Names the definitions that are made from now on after `next`. With no argument, it stops that. */
export function nameDefinitions(next?: string): void {
  origin = next
  count = 0
}

/** The name for a definition that a factory is making, if one is. */
export function nextFactoryOrigin(): string | undefined {
  return origin && (count++ ? `${origin}~${count}` : origin)
}
