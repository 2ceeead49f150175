import { defineDiagnostics } from 'nostics'
import type { Diagnostic } from 'nostics'

interface LateCall {
  composable: string
  place: 'creator' | 'loader'
}

/** Every code of the build, with its cause and fix. Each has a section in docs/errors.md. */
export const diagnostics = defineDiagnostics({
  codes: {
    'bad-module-option': {
      why: ({ option, fault }: { option: string, fault: string }) => `cacheStore.${option} in nuxt.config ${fault}.`,
      fix: ({ fix }: { fix: string }) => fix,
    },
    'unsupported-server': {
      why: ({ server }: { server: string }) => `The module cannot keep requests apart on ${server}.`,
      fix: 'Use Nuxt\'s default server, on Nitro 2 or 3.',
    },
    'unchecked-libraries': {
      why: ({ libraries, reason }: { libraries: string, reason: string }) =>
        `The checks of ${libraries} could not all run: ${reason}.`,
      fix: 'Install the packages again. If that does not help, update nuxt-cache-store, or undo their last upgrade.',
    },
    'duplicate-name': {
      why: ({ files }: { files: string[] }) =>
        `Definitions in ${files.join(' and ')} have this name, so neither hydrates.`,
      fix: 'Give each its own name.',
    },
    'shared-key': {
      why: ({ composable }: { composable: string }) => `${composable}() has no key, so every id would share it.`,
      fix: ({ composable }: { composable: string }) =>
        `Use ${composable === 'useState' ? 'useEntryState' : 'useEntryData'}(), or put the id in a key.`,
    },
    'record-identity': {
      why: ({ record }: { record: string }) =>
        `Its creator compares ${record} by identity. That object follows the source's record, and is never equal to it.`,
      fix: ({ record }: { record: string }) => `Compare ids: other.id !== ${record}.id.`,
    },
    'unreadable-exports': {
      why: ({ file, reason }: { file: string, reason: string }) => `The exports of ${file} cannot be read: ${reason}.`,
      fix: 'Mend the file, or move it out of the folders of stores.',
    },
    'composable-after-await': {
      why: ({ composable, place }: LateCall) =>
        `${composable}() is called after an await in ${place === 'loader' ? 'a loader' : 'a function of its creator'}. `
        + 'On the server it then fails.',
      fix: ({ place }: LateCall) =>
        `Call it ${place === 'loader' ? 'before the loader\'s first await' : 'at the top of the creator'} and keep the `
        + 'result, or set experimental: { asyncContext: true } in nuxt.config.',
    },
  },
})

/** One line, in the form that the runtime uses. */
export function explain({ code, why, fix }: Diagnostic, subject?: string): string {
  return `[nuxt-cache-store] ${code}${subject ? ` in ${subject}` : ''}: ${why} Fix: ${fix}`
}

/** The fix goes in the message, which is all that Nuxt 3.21 and 4.0 print of an error. */
export function stopBuild(diagnostic: Diagnostic, subject?: string): never {
  throw Object.assign(new Error(explain(diagnostic, subject)), { code: diagnostic.code })
}
