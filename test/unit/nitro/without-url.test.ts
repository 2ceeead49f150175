// @vitest-environment node
import { expect, it } from 'vitest'
import { withoutUrl } from '../../../src/runtime/nuxt/without-url.ts'

const url = 'https://shop.example/items?key=a%20b'
const body = { url, message: 'Gone', data: { notes: ['No /items?key=a%20b', 7, null] } }

it.each([url, '/items?key=a b', new Request(url)])('leaves out each string that repeats the URL of %s', (request) => {
  expect(withoutUrl(body, request)).toEqual({ message: 'Gone', data: { notes: [undefined, 7, null] } })
})

it.each([undefined, 'https://shop.example', 'http://['])('leaves the body alone for the request %s', (request) => {
  expect(withoutUrl(body, request)).toBe(body)
})

it.each(['<p>&#47;items?page=2&amp;key=a%20b</p>', 'Unknown key=a b'])('leaves out the body %s', (text) => {
  expect(withoutUrl(text, '/items?page=2&key=a%20b')).toBeUndefined()
})
