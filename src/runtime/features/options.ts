import type { Store } from '../core/model'
import type { DefinitionOptions, Options } from '../types'

/** The defaults that one define function shares among its definitions. */
export interface Kind {
  /** For DevTools. It is empty in production. */
  label: string
  /** What both handle options are when nothing sets them. */
  isAutomatic: boolean
  globalDefaults: Options
}

declare module '../core/model' {
  interface Definition {
    kind: Kind
    options: DefinitionOptions
  }
  interface Registry {
    /** The module's or the plugin's options. */
    options?: Options
  }
}

/** The options of a handle. Each layer overrides the ones after it. */
export function resolveOptions({ registry, definition }: Store, options: Options | undefined): Required<Options> {
  const { kind } = definition
  function resolve(name: keyof Options): boolean {
    return options?.[name] ?? definition.options[name] ?? kind.globalDefaults[name] ?? registry.options?.[name] ?? kind.isAutomatic
  }
  return { autoMountAndUnMount: resolve('autoMountAndUnMount'), autoClearUnused: resolve('autoClearUnused') }
}
