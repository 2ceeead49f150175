import type { ListStoreOptions } from '../list-types'
import type { Options } from '../types'
import { fail } from './diagnostics'
import type { Definition, Store } from './model'

/** `setTimeout` fires at once for a longer delay than about this. */
export const LONGEST_TIMER = 2e9

/**
 * Checks some options of a new definition, and adds the features behind them. The Nuxt module's build passes a
 * definition only those that its options need, so that an app ships no others.
 */
export type OptionSupport = (definition: Definition) => void

/** Throws unless the option is absent, or a number of milliseconds from `least`. */
export function checkDuration(definition: Definition, name: keyof ListStoreOptions, least: number = 0): void {
  const { [name]: value = least } = definition.options
  if (!(typeof value === 'number' && value >= least)) fail('bad-option', definition, name)
}

/** The options of a handle. Each layer overrides the ones after it. */
export function resolveOptions({ registry, definition }: Store, options: Options | undefined): Required<Options> {
  const { kind } = definition
  function resolve(name: keyof Options): boolean {
    return options?.[name] ?? definition.options[name] ?? kind.globalDefaults[name] ?? registry.options?.[name]
      ?? kind.isAutomatic
  }
  return { autoMountAndUnMount: resolve('autoMountAndUnMount'), autoClearUnused: resolve('autoClearUnused') }
}
