/** The packed `nuxt-cache-store/core`, whose URL is a worker's first argument. */
export const core: typeof import('../../src/runtime/index.ts') = await import(process.argv[2]!)

export const args = process.argv.slice(3)
