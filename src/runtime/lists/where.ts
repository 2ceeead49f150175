// The option `where`.
import { CHECKS, fail } from '../core/diagnostics'
import { isObject } from '../core/ids'
import type { Definition } from '../core/model'
import { untracked } from '../core/vue-internals'
import { failOption } from './list'
import type { List } from './list'

function addWhere(list: List): void {
  const { id, store } = list.state.slot
  if (!list.handler) return
  // A record is never edited, so one call is enough for it.
  const answers = new WeakMap<object, boolean | undefined>()

  function ask(record: unknown): boolean | undefined {
    try {
      return !!untracked(() => store.definition.options.where!(record, id))
    }
    catch (cause) {
      failOption(list, 'where', cause)
    }
  }

  list.where = (record) => {
    if (!isObject(record)) return ask(record)
    if (!answers.has(record)) answers.set(record, ask(record))
    return answers.get(record)
  }
}

export function withWhere(definition: Definition): void {
  const { where } = definition.options
  if (where === undefined) return
  if (CHECKS && typeof where !== 'function') fail('bad-option', definition, 'where')
  definition.listOptions?.push(addWhere)
}
