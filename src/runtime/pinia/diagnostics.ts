import type { Catalogue } from '../core/diagnostics'

export const piniaCodes = {
  'no-pinia': () => [
    'The app has no Pinia yet.',
    'Add @pinia/nuxt to modules, and use the family after Pinia\'s plugin has run.',
  ],
  'bad-family': id => [
    `Its function returned no Pinia store definition for id ${id}.`,
    'Return defineStore(...) itself, without calling the result.',
  ],
  'pinia-id-clash': piniaId => [
    `Two ids give the Pinia id "${piniaId}".`,
    'Put the whole id in the Pinia id, and do not mix 7 with \'7\'.',
  ],
} satisfies Catalogue
