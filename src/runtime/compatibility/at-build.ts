// What build/check-libraries.ts bundles with the app's own Vue and Pinia, and runs in a worker.
import { version } from 'vue'
import { describeFailures, failedAsyncChecks, failedChecks, refuseIfFailed } from './check'
import { installDomGlobals } from './memory-renderer'
import { coladaChecks, piniaChecks, piniaIsolationChecks } from './pinia'
import type { ColadaExports, PiniaExports } from './pinia'
import { componentChecks } from './vue-components'
import { devtoolsChecks } from './vue-devtools'
import { getterChecks } from './vue-getters'
import { hydratePlainPage, hydrationChecks } from './vue-hydration'
import { reactivityChecks } from './vue-reactivity'
import { serverChecks } from './vue-server'

interface Settings {
  ssr: boolean
  dev: boolean
  isolatePinia: boolean
}

interface Libraries {
  'pinia'?: { version: string, exports: PiniaExports }
  '@pinia/colada'?: { version: string, exports: ColadaExports }
}

export interface Verdict {
  /** It stops the build. */
  refusal?: { message: string, code: string }
  /** Of a change that affects only the DevTools. */
  warning?: string
  /** Why the checks that mount components could not run. That says nothing against this Vue. */
  unchecked?: string
}

async function checkVue({ ssr }: Settings, canMount: boolean): Promise<void> {
  const mounting = canMount ? [...componentChecks, ...ssr ? hydrationChecks : []] : []
  const checks = [...reactivityChecks(), ...getterChecks, ...ssr ? serverChecks : [], ...mounting]
  refuseIfFailed('Vue', version, await failedAsyncChecks(checks))
}

function checkPinia({ ssr, isolatePinia }: Settings, { pinia, '@pinia/colada': colada }: Libraries): void {
  if (!pinia) return
  const isolates = ssr && isolatePinia
  const checks = [...piniaChecks(pinia.exports), ...isolates ? piniaIsolationChecks(pinia.exports) : []]
  refuseIfFailed('Pinia', pinia.version, failedChecks(checks))
  if (!isolates || !colada) return
  refuseIfFailed('Pinia Colada', colada.version, failedChecks(coladaChecks(pinia.exports, colada.exports)))
}

/** Checks what an app with these settings relies on. */
export async function checkAtBuild(settings: Settings, libraries: Libraries): Promise<Verdict> {
  installDomGlobals()
  const unchecked = await hydratePlainPage().then(() => undefined, String)
  try {
    await checkVue(settings, !unchecked)
    checkPinia(settings, libraries)
  }
  catch (error) {
    const { message, code } = error as Error & { code: string }
    return { refusal: { message, code } }
  }
  const forDevtools = settings.dev ? failedChecks(devtoolsChecks) : []
  return { unchecked, warning: forDevtools.length ? describeFailures('Vue', version, forDevtools) : undefined }
}
