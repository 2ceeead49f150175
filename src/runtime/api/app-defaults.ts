// The app's `cacheStore.defaults`. In an app that has any, `build/app-defaults.ts` replaces the text of this file.
// They are needed when a definition is made, which is before any plugin runs.
import type { OptionSupport } from '../core/options'
import type { LoadOptions } from '../types'

export const appDefaults: LoadOptions = {}

/** The code that those options need. */
export const supportsOfDefaults: OptionSupport[] = []
