import { computed, isReactive, isRef, toRaw, toRef } from 'vue'
import type { ComputedRef, Ref, ToRefs, WritableComputedRef } from 'vue'

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a function of any arguments
export type AnyFunction = (...args: any[]) => unknown

function refsOf(object: object, isWanted: (member: unknown) => boolean): object {
  const raw = toRaw(object) as Record<string, unknown>
  const refs: Record<string, Ref> = {}
  for (const key in raw) if (isWanted(raw[key])) refs[key] = toRef(object as typeof raw, key)
  return refs
}

/** Refs for an entry's members that are refs, computeds or reactive objects. */
export function refsOfEntry(entry: object): object {
  return refsOf(entry, member => isRef(member) || isReactive(member))
}

/**
 * A ref for each member that is not a function. It runs no computed.
 * @example const { total } = reactiveToRefs(reactive({ total: computed(() => 3) }))
 */
export function reactiveToRefs<T extends object>(
  object: T,
): ToRefs<{ [K in keyof T as T[K] extends AnyFunction ? never : K]: T[K] }> {
  return refsOf(object, member => typeof member !== 'function') as ReturnType<typeof reactiveToRefs<T>>
}

function mapFields<T extends object>(source: Readonly<Ref<T>>, toField: (key: keyof T) => unknown): unknown {
  return Object.fromEntries(Object.keys(source.value).map(key => [key, toField(key as keyof T)]))
}

/**
 * A read-only computed for each field of the object in a ref. They follow the ref to a new object.
 * @example const { name } = toComputed(selectedPerson)
 */
export function toComputed<T extends object>(source: Readonly<Ref<T>>): { [K in keyof T]: ComputedRef<T[K]> } {
  return mapFields(source, key => computed(() => source.value[key])) as ReturnType<typeof toComputed<T>>
}

/**
 * A writable computed for each field of the object in a ref. Writes go to the current object.
 * @example const { name } = toWritableComputed(selectedPerson)
 */
export function toWritableComputed<T extends object>(
  source: Readonly<Ref<T>>,
): { [K in keyof T]: WritableComputedRef<T[K]> } {
  return mapFields(source, key => computed({
    get: () => source.value[key],
    set: value => source.value[key] = value,
  })) as ReturnType<typeof toWritableComputed<T>>
}
