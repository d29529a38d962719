/** Starts the desktop app in a process of its own. Importing `electron` here would start a download unasked. */
import { spawn, type SpawnOptions } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { errorMessage } from '../archive/errors.ts'
import { offerLifeline } from '../lifeline.ts'
import { packagePath } from '../package.ts'
import { EXIT, tell } from './output.ts'
import { hasDisplay } from './screen.ts'

/** A crash within this time is a failure to start. */
const START_MS = 20_000
const DOWNLOAD_MS = 10 * 60_000
const KEPT_CHARACTERS = 10_000
const LONGEST_CAUSE = 200

interface Ending {
  status: number | null
  errors: string
}

/** Gives the reason if the window could not be opened, and otherwise waits until it is closed. */
export async function runDesktop(args: string[], signal: AbortSignal): Promise<string | null> {
  if (!hasDisplay()) return 'there is no display'
  const folder = electronFolder()
  if (!folder) return 'Electron is not installed'
  const obstacle = findBinary(folder) ? null : await download(folder, signal)
  const binary = findBinary(folder)
  if (!binary) return `Electron's binary is missing and could not be downloaded: ${obstacle}`

  // Chromium refuses to run as root in its sandbox. For every other user the sandbox stays, come what may.
  const switches = process.getuid?.() === 0 ? ['--no-sandbox'] : []
  const started = performance.now()
  const { status, errors } = await runApp(binary, [packagePath(), ...switches, ...args], signal).catch(unstarted)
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
  const lastWords = errors.trim().split('\n').at(-1)?.slice(0, LONGEST_CAUSE)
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

/** Gives what to say if the binary is missing afterwards. */
async function download(folder: string, signal: AbortSignal): Promise<string> {
  if (process.env.ELECTRON_OVERRIDE_DIST_PATH) return 'ELECTRON_OVERRIDE_DIST_PATH names a folder without it'
  if (process.stderr.isTTY) tell('Downloading Electron, which happens once. `twoscale serve` works without it.')
  const installer = join(folder, 'install.js')
  const limited = AbortSignal.any([signal, AbortSignal.timeout(DOWNLOAD_MS)])
  const { errors } = await run(process.execPath, [installer], { signal: limited })
  return whyNotDownloaded(errors, installer)
}

/** `errors` is what Electron's installer printed: a message, and then its stack. */
export function whyNotDownloaded(errors: string, installer: string): string {
  const [message] = errors.split('\n').filter((line) => /\S/.test(line) && !/^(\s+at |\(node:)/.test(line))
  const cause = message?.trim().slice(0, LONGEST_CAUSE) ?? 'its installer gave no reason'
  if (!/EACCES|EPERM|EROFS|permission denied|access is denied/i.test(errors)) return cause
  const remedy = `run \`node ${installer}\` once as the user who installed Twoscale, with sudo if that was root`
  return `you may not write to its folder (${cause}); ${remedy}`
}

/** Ctrl+C reaches the app only through the lifeline, and this waits until the app has stored its runs. */
async function runApp(binary: string, args: string[], signal: AbortSignal): Promise<Ending> {
  const { env, hangUp } = await offerLifeline()
  if (signal.aborted) hangUp()
  signal.addEventListener('abort', hangUp)
  try {
    // In a session of its own, and on Windows away from the console, it gets none of the terminal's signals.
    return await run(binary, args, { detached: true, env: { ...env, ELECTRON_NO_ATTACH_CONSOLE: '1' } })
  } finally {
    hangUp()
  }
}

async function run(file: string, args: string[], options: SpawnOptions): Promise<Ending> {
  // Editors built on Electron leave this in their terminals, and it would turn the app into plain Node.
  const { ELECTRON_RUN_AS_NODE, ...inherited } = process.env
  const env = { ...inherited, ...options.env }
  let errors = ''
  try {
    const child = spawn(file, args, { ...options, env, stdio: ['ignore', 'ignore', 'pipe'] })
    child.stderr.setEncoding('utf8').on('data', (text: string) => (errors = (errors + text).slice(-KEPT_CHARACTERS)))
    const [status] = await once(child, 'close')
    return { status, errors }
  } catch (error) {
    return unstarted(error)
  }
}

function unstarted(error: unknown): Ending {
  return { status: null, errors: errorMessage(error) }
}
