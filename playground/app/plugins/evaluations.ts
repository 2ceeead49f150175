// The counters of the cache panel. A plugin runs for each app, so no request sees another's.
export default defineNuxtPlugin(() => ({
  provide: { evaluations: reactive({ people: 0, issues: 0 }) },
}))
