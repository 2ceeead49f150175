// Runs unit tests on the copy of Vue in the folder COPIED_VUE.
import { defineConfig } from 'vitest/config'
import { unit } from '../../vitest.unit.config.ts'
import { resolveVueFrom } from '../range/other-vue.ts'

export default defineConfig({ plugins: [resolveVueFrom(process.env.COPIED_VUE!)], test: unit })
