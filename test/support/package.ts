import { cp, mkdir, mkdtemp, readdir, readFile, realpath, rm, symlink, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { basename, dirname, join } from 'node:path'
import { projectRoot, run } from './processes.ts'

/** A new folder outside the checkout, so that nothing in it resolves to the project's packages. */
export async function makeTempDir() {
  return mkdtemp(join(await realpath(tmpdir()), 'cache-store-'))
}

/** A new folder inside the checkout, so that it resolves the project's packages. */
export async function makeScratchDir() {
  await mkdir(join(projectRoot, '.tmp'), { recursive: true })
  return mkdtemp(join(projectRoot, '.tmp/app-'))
}

export function removeDir(dir: string) {
  return rm(dir, { recursive: true, force: true, maxRetries: 3 })
}

/** Writes files, given by their path under `root`. */
export async function writeFiles(root: string, files: Record<string, string>) {
  for (const [path, content] of Object.entries(files)) {
    await mkdir(dirname(join(root, path)), { recursive: true })
    await writeFile(join(root, path), content)
  }
}

/** Copies the working tree, without what .gitignore lists. */
export async function copyWorkingTree(destination: string) {
  const ignored = ['.git', ...(await readFile(join(projectRoot, '.gitignore'), 'utf8')).split(/\r?\n/)]
  const isIgnored = (name: string) => ignored.some(line => line.startsWith('*') ? name.endsWith(line.slice(1)) : name === line)
  await cp(projectRoot, destination, { recursive: true, filter: path => path === projectRoot || !isIgnored(basename(path)) })
}

/** Builds and packs a copy of the working tree, so the checkout's `dist` stays as it is. Returns the tarball's path in `dir`. */
export async function packTarball(dir: string) {
  const copy = await makeTempDir()
  try {
    await copyWorkingTree(copy)
    await symlink(join(projectRoot, 'node_modules'), join(copy, 'node_modules'), 'junction')
    await run('npm', ['pack', '--pack-destination', dir], { cwd: copy })
  }
  finally {
    await removeDir(copy)
  }
  return join(dir, (await readdir(dir)).find(name => name.endsWith('.tgz'))!)
}

/** Installs packages in an app, from npm's cache where it has them. */
export function npmInstall(root: string, packages: string[]) {
  return run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...packages], { cwd: root })
}

/** `name@version` of the project's own copy of a package. */
export async function sameVersion(name: string) {
  const { version } = JSON.parse(await readFile(join(projectRoot, 'node_modules', name, 'package.json'), 'utf8'))
  return `${name}@${version}`
}

/**
 * A new folder where `nuxt-cache-store` is the unpacked tarball. It lies inside the checkout,
 * so every other package is the project's own and nothing is installed.
 */
export async function makeAppWithPackage(tarball?: string) {
  const root = await makeScratchDir()
  const installed = join(root, 'node_modules/nuxt-cache-store')
  await mkdir(installed, { recursive: true })
  await run('tar', ['-xzf', tarball ?? await packTarball(root), '--strip-components=1', '-C', installed])
  await writeFiles(root, appFiles)
  return root
}

/** What a new Nuxt app has besides its config and its code. */
export const appFiles = {
  'package.json': JSON.stringify({ name: 'app', private: true, type: 'module' }),
  'tsconfig.json': JSON.stringify({ files: [], references: ['app', 'server', 'shared', 'node'].map(name => ({ path: `./.nuxt/tsconfig.${name}.json` })) }),
}
