// @vitest-environment node
import { expect, it } from 'vitest'
import { checkServer } from '../../../src/build/server.ts'

it.each([
  ['@nuxt/vite-server', 2, 'the server.builder "@nuxt/vite-server"'],
  [{ bundle() {} }, 2, 'the custom server.builder'],
  ['@nuxt/nitro-server', 4, 'Nitro 4'],
])('refuses the builder %j with Nitro %i by name', (builder, nitro, name) => {
  expect(() => checkServer(builder, nitro)).toThrow(`unsupported-server: The module cannot keep requests apart on ${name}`)
})

it.each([
  ['@nuxt/nitro-server', 2],
  ['@nuxt/nitro-server', 3],
  [undefined, undefined],
])('takes the builder %j with Nitro %j', (builder, nitro) => {
  expect(() => checkServer(builder, nitro)).not.toThrow()
})
