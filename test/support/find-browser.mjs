// Plain JavaScript, because scripts/setup.sh runs it to learn whether a browser is there.
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { fileURLToPath } from 'node:url'

export function findBrowser() {
  const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']
  const candidates = process.env.CHROMIUM_PATH
    ? [process.env.CHROMIUM_PATH]
    : [
        ...process.env.PATH.split(delimiter).flatMap(dir => names.map(name => join(dir, name))),
        '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
      ]
  const found = candidates.find(existsSync)
  if (found) return found
  throw new Error('The tests need Chromium. Install it (sudo apt-get install chromium), or set CHROMIUM_PATH to a Chromium or Chrome.')
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  try {
    console.log(findBrowser())
  }
  catch (error) {
    console.error(error.message)
    process.exit(1)
  }
}
