/**
 * Milliseconds from `change` to the end of the frame that shows it: script, style, layout and paint.
 * The change is made at the start of a frame, so that no wait for the display is counted.
 */
export function timeToPaint(change: () => unknown = () => {}) {
  return new Promise<number>(resolve => requestAnimationFrame(() => {
    const start = performance.now()
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = () => {
      resolve(performance.now() - start)
      port1.close()
    }
    change()
    port2.postMessage(undefined)
  }))
}

export const mainText = () => document.querySelector('main')?.textContent ?? ''
