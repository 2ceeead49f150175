// @vitest-environment node
import { addTemplate, resolveFiles, updateTemplates } from '@nuxt/kit'
import { expect, it, vi } from 'vitest'
import { addStoreImports } from '../../../src/build/auto-imports.ts'

vi.mock('@nuxt/kit', () => ({ addTemplate: vi.fn(), updateTemplates: vi.fn(), resolveFiles: vi.fn(async () => []) }))

it('scans a folder once at the start and once for each change, for the template and the imports together', async () => {
  const hooks = {}
  addStoreImports({ options: { dev: true, srcDir: '/app', watch: [] }, hook: (name, listener) => hooks[name] = listener }, ['/app/cache-stores'])
  async function generate() {
    await vi.mocked(addTemplate).mock.calls[0][0].getContents()
    await hooks['imports:extend']([])
  }
  vi.mocked(updateTemplates).mockImplementation(generate)

  await generate()
  expect(resolveFiles).toHaveBeenCalledTimes(1)
  await hooks['builder:watch']('change', 'cache-stores/a.ts')
  expect(resolveFiles).toHaveBeenCalledTimes(2)
})
