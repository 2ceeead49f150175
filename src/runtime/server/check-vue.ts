import { fail } from '../core/diagnostics'
import { missingInternals } from '../core/vue-internals'

// A fact about the installed Vue, and none about a request.
let isChecked = false

/** Refuses, by name, a Vue that lacks an internal which we rely on. */
export function checkVue(): void {
  if (isChecked) return
  const missing = missingInternals()
  if (missing.length) fail('unsupported-vue', undefined, missing.join(', '))
  isChecked = true
}
