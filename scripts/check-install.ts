/**
 * Installs the last commit in each way that users do, in empty folders, and tries what they would try first.
 * Run it as `npm run check:install`: everything then runs on the Node that runs npm, not on the packaged one.
 * The npm is that of Node 20 and 22, and there is no compiler.
 */
import assert from 'node:assert/strict'
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, dirname, join } from 'node:path'
import { createInterface } from 'node:readline'
import { pathToFileURL } from 'node:url'
import { packagePath } from '../src/main/package.ts'

const { npm_node_execpath: node, npm_execpath: ownNpm } = process.env
assert(node && ownNpm, 'Run this as `npm run check:install`.')

const scratch = mkdtempSync(join(tmpdir(), 'twoscale-install-'))
const OLD_NPM = 'npm@10.9'
const npmScript = join(scratch, 'npm', 'node_modules', 'npm', 'bin', 'npm-cli.js')
/** Comes first on the path, with programs of these names that only fail. */
const withoutTools = join(scratch, 'no tools')
const BUILD_TOOLS = ['cc', 'c++', 'gcc', 'g++', 'make', 'python', 'python3']
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^npm_(package|lifecycle|config_\w*prefix)/.test(name),
)
const path = process.env.PATH?.split(delimiter).filter((folder) => !folder.includes('node_modules')) ?? []
const env = {
  ...Object.fromEntries(inherited),
  PATH: [withoutTools, join(scratch, 'npm', 'node_modules', '.bin'), dirname(node), ...path].join(delimiter),
  TWOSCALE_ARCHIVE: 'archive.sqlite',
  XDG_CACHE_HOME: join(scratch, 'cache'),
}

const CONSUMER = `
import { solve, type Run } from 'twoscale'

const model = "period = 1\\nhorizon = 1000\\nslow y = 0\\nfast u = 0\\ny' = (1 + u)/1000\\nu' = -u\\ngoal final(y)"
const run: Run = solve(model, { rtol: 1e-6 })
if (run.status !== 'converged' || Math.abs((run.result ?? 0) - 1) > 1e-6) throw new Error(JSON.stringify(run))

// @ts-expect-error Types that let anything through would pass without this.
export const misspelt = () => solve(model, { rtoll: 1 })
`

function run(cwd: string, file: string, ...args: string[]): string {
  return execFileSync(file, args, { cwd, env, encoding: 'utf8', stdio: 'pipe', timeout: 15 * 60_000 })
}

const npm = (cwd: string, ...args: string[]): string => run(cwd, node, npmScript, ...args, '--no-audit', '--no-fund')

function emptyProject(name: string): string {
  const folder = join(scratch, name)
  mkdirSync(folder)
  writeFileSync(join(folder, 'package.json'), '{ "type": "module", "private": true }')
  return folder
}

function setUpMachine(withNpm: string): void {
  run(emptyProject('npm'), node!, withNpm, 'install', OLD_NPM, '--no-audit', '--no-fund')
  mkdirSync(withoutTools)
  for (const tool of BUILD_TOOLS)
    writeFileSync(join(withoutTools, tool), `#!/bin/sh\necho "This machine has no ${tool}." >&2\nexit 127\n`, {
      mode: 0o755,
    })
}

function pack(): string {
  const clone = join(scratch, 'clone')
  run(scratch, 'git', 'clone', '--quiet', packagePath(), clone)
  npm(clone, 'ci')
  // An install writes the lock file anew, which must not undo what lets `npm ci` do without a compiler.
  npm(clone, 'install')
  assert.match(readFileSync(join(clone, 'package-lock.json'), 'utf8'), /"gypfile": false/)
  npm(clone, 'pack')
  return join(clone, readdirSync(clone).find((file) => file.endsWith('.tgz')) ?? assert.fail('npm pack made no file'))
}

/** Each gives the installed command. */
const INSTALLS: Record<string, (folder: string, tarball: string) => string> = {
  'npm pack, local': (folder, tarball) => installLocally(folder, tarball),
  'npm pack, -g': (folder, tarball) => {
    const prefix = join(folder, 'global')
    npm(folder, 'install', '--global', '--prefix', prefix, tarball)
    // Node looks for no module in the global folder, so users link it.
    symlinkSync(join(prefix, 'lib', 'node_modules'), join(folder, 'node_modules'))
    return join(prefix, 'bin', 'twoscale')
  },
  'git URL': (folder) => installLocally(folder, `git+${pathToFileURL(join(scratch, 'clone'))}`),
}

function installLocally(folder: string, source: string): string {
  npm(folder, 'install', source)
  return join(folder, 'node_modules', '.bin', 'twoscale')
}

async function checkServe(folder: string, twoscale: string): Promise<void> {
  const server = spawn(twoscale, ['serve', '--no-open'], { cwd: folder, env, stdio: ['ignore', 'pipe', 'inherit'] })
  try {
    const [address] = await once(createInterface(server.stdout), 'line', { signal: AbortSignal.timeout(60_000) })
    const get = (pathname: string): Promise<Response> => fetch(Object.assign(new URL(address), { pathname }))
    const script = /<script[^>]* src="\.?(.*?)"/.exec(await (await get('/')).text())
    assert.equal((await get(script?.[1] ?? assert.fail('The page has no script'))).status, 200)
    assert.equal((await (await get('/api/runs/facets')).json()).runs, 1)
  } finally {
    if (server.kill()) await once(server, 'exit')
  }
}

async function checkInstalled(folder: string, twoscale: string): Promise<void> {
  const { id, status } = JSON.parse(run(folder, twoscale, 'solve', 'resonance', '--json'))
  assert.equal(status, 'converged')
  await checkServe(folder, twoscale)

  run(folder, twoscale, 'report', id, '--out', 'report.pdf')
  assert.match(readFileSync(join(folder, 'report.pdf'), 'latin1'), /^%PDF-[^]*%%EOF\s*$/)

  writeFileSync(join(folder, 'consumer.ts'), CONSUMER)
  const tsc = packagePath('node_modules', 'typescript', 'bin', 'tsc')
  run(folder, process.execPath, tsc, 'consumer.ts', '--strict', '--module', 'nodenext')
  run(folder, 'node', 'consumer.js')
}

try {
  setUpMachine(ownNpm)
  console.log(`On Node ${run(scratch, 'node', '--version').trim()} with npm ${npm(scratch, '--version').trim()}`)
  const tarball = pack()
  for (const [index, [name, install]] of Object.entries(INSTALLS).entries()) {
    const folder = emptyProject(`project ${index}`)
    await checkInstalled(folder, install(folder, tarball))
    console.log(`${name}: solve, serve, a PDF report and the typed library work`)
  }
} finally {
  rmSync(scratch, { recursive: true, force: true })
}
