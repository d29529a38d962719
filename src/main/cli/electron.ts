/** Starts the desktop app in a process of its own. Importing `electron` here would start a download unasked. */
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { errorMessage } from '../archive/errors.ts'
import { packagePath } from '../package.ts'
import { EXIT, tell } from './output.ts'
import { hasDisplay } from './screen.ts'

/** A crash within this time is a failure to start. */
const START_MS = 20_000
const DOWNLOAD_MS = 10 * 60_000
const KEPT_CHARACTERS = 10_000

/** Gives the reason if the window could not be opened, and otherwise waits until it is closed. */
export async function runDesktop(args: string[], signal: AbortSignal): Promise<string | null> {
  if (!hasDisplay()) return 'there is no display'
  const folder = electronFolder()
  if (!folder) return 'Electron is not installed'
  const binary = findBinary(folder) ?? (await download(folder, signal))
  if (!binary) return "Electron's binary is missing and could not be downloaded"

  // Chromium refuses to run as root in its sandbox. For every other user the sandbox stays, come what may.
  const switches = process.getuid?.() === 0 ? ['--no-sandbox'] : []
  const started = performance.now()
  const { status, errors } = await run(binary, [packagePath(), ...switches, ...args], signal)
  if (status === EXIT.success || signal.aborted) return null
  if (status !== EXIT.refusal && performance.now() - started < START_MS) return whyNotStarted(errors)
  // A refusal has been explained in a dialog.
  if (status !== EXIT.refusal) tell('The window closed unexpectedly. Finished runs are safe in the archive.')
  process.exitCode = status === EXIT.refusal ? status : EXIT.failure
  return null
}

export function whyNotStarted(errors: string): string {
  if (/sandbox|namespace/i.test(errors))
    return "this system forbids Electron's sandbox, as AppArmor does on Ubuntu 24.04"
  if (/Missing X server|open display|platform failed to initialize/i.test(errors)) return 'the display does not answer'
  const library = /loading shared libraries: ([^:\s]+)/.exec(errors)?.[1]
  if (library) return `Electron needs the library ${library}`
  const lastWords = errors.trim().split('\n').at(-1)?.slice(0, 200)
  return `Electron stopped at its start${lastWords ? ` (${lastWords})` : ''}`
}

function electronFolder(): string | null {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'))
  } catch {
    return null
  }
}

/** Looks where Electron's own package does. */
function findBinary(folder: string): string | null {
  const pointer = join(folder, 'path.txt')
  const name = existsSync(pointer) ? readFileSync(pointer, 'utf8') : 'electron'
  const binary = join(process.env.ELECTRON_OVERRIDE_DIST_PATH || join(folder, 'dist'), name)
  return existsSync(binary) ? binary : null
}

async function download(folder: string, signal: AbortSignal): Promise<string | null> {
  if (process.env.ELECTRON_OVERRIDE_DIST_PATH) return null
  if (process.stderr.isTTY) tell('Downloading Electron, which happens once. `twoscale serve` works without it.')
  await run(process.execPath, [join(folder, 'install.js')], AbortSignal.any([signal, AbortSignal.timeout(DOWNLOAD_MS)]))
  return findBinary(folder)
}

async function run(
  file: string,
  args: string[],
  signal: AbortSignal,
): Promise<{ status: number | null; errors: string }> {
  // Editors built on Electron leave this in their terminals, and it would turn the app into plain Node.
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env
  let errors = ''
  try {
    const child = spawn(file, args, { env, signal, stdio: ['ignore', 'ignore', 'pipe'] })
    child.stderr.setEncoding('utf8').on('data', (text: string) => (errors = (errors + text).slice(-KEPT_CHARACTERS)))
    const [status] = await once(child, 'close')
    return { status, errors }
  } catch (error) {
    return { status: null, errors: errorMessage(error) }
  }
}
