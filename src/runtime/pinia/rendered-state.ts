import type { Saved, ServerPage } from '../hydration/page'

// Keyed by what the server sent, so it holds nothing for longer than the page does.
const renderedStates = new WeakMap<Saved, object | undefined>()

/**
 * A copy of the Pinia state that the server sent for a family's entry. The first call must come before it can change.
 */
export function renderedPiniaState(page: ServerPage, saved: Saved): object | undefined {
  if (saved.pinia === undefined) return
  if (!renderedStates.has(saved)) {
    const state = page.host.payload.pinia?.[saved.pinia] as object | undefined
    renderedStates.set(saved, state && { ...state })
  }
  return renderedStates.get(saved)
}

/** Takes the state of an unread id out of Pinia, whose live state the payload is. */
export function takePiniaState(page: ServerPage, saved: Saved): void {
  if (renderedPiniaState(page, saved)) delete page.host.payload.pinia?.[saved.pinia!]
}
