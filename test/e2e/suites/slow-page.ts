// What the tests of the manual's pages share.
import { expect } from 'vitest'

/** Holds back the page's requests to an API, as a slow network would. */
export async function slowNetwork(page, api = 'products') {
  const held = []
  await page.route(`**/api/${api}**`, route => void held.push(route))
  return {
    held,
    /** The oldest request that is held, once there is one. */
    async next() {
      await expect.poll(() => held.length, { timeout: 20_000 }).toBeGreaterThan(0)
      return held.shift()
    },
  }
}

/** Notes each text that the element has from now on. Returns a function that gives them. */
export async function recordText(page, selector) {
  await page.evaluate((selector) => {
    window.texts = []
    function note() {
      const text = document.querySelector(selector)?.textContent ?? 'nothing'
      if (window.texts.at(-1) !== text) window.texts.push(text)
    }
    note()
    new MutationObserver(note).observe(document.body, { subtree: true, childList: true, characterData: true })
  }, selector)
  return () => page.evaluate(() => window.texts)
}

export const dropExpected = (problems, pattern) => problems.push(...problems.splice(0).filter(problem => !pattern.test(problem)))
