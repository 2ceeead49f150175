import { mount } from '@vue/test-utils'
import { createPinia } from 'pinia'
import { expect, inject, it } from 'vitest'
import { ref, version } from 'vue'

it('runs on the Vue of the target', () => {
  expect(version).toBe(inject('vueVersion'))
})

it('mounts components with that Vue', () => {
  expect(mount({ render: () => null }).vm.$.appContext.app.version).toBe(inject('vueVersion'))
})

it('gives Pinia that Vue', () => {
  expect(createPinia().state.constructor).toBe(ref().constructor)
})
