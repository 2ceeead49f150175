/**
 * Runs a plugin's setup, and logs what it throws. Nuxt skips the later plugins, yet calls their hooks. Pinia's then
 * fails, and its error hides this one.
 */
export function logRefusal(setup: () => void): void {
  try {
    setup()
  }
  catch (error) {
    console.error(error)
    throw error
  }
}
