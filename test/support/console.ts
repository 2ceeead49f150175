import { afterEach, beforeEach, expect, vi } from 'vitest'

let logged: string[] = []

/** The warnings and errors logged so far. Taking them is how a test says that it expects them. */
export function takeWarnings() {
  return logged.splice(0)
}

beforeEach(() => {
  logged = []
  for (const level of ['warn', 'error'] as const) {
    vi.spyOn(console, level).mockImplementation(
      (...parts) =>
        void logged.push(
          parts
            .map(part => (part instanceof Error || typeof part !== 'object' ? String(part) : '[object]'))
            .join(' '),
        ),
    )
  }
})

afterEach(() => {
  vi.restoreAllMocks()
  expect(takeWarnings()).toEqual([])
})
