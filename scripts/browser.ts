/** The built app in a real Chromium: what the end-to-end tests, the screenshots and the table's benchmark share. */
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { createInterface } from 'node:readline'
import { chromium, type Browser, type Page } from 'playwright-core'
import { packagePath } from '../src/main/package.ts'

const LAUNCHER = packagePath('bin', 'twoscale.js')
const INSTALLED_NAMES = ['chromium', 'chromium-browser', 'google-chrome']

/** The one in TWOSCALE_CHROMIUM; else, on Linux for x64, the one that comes with the packages; else an installed one. */
export async function launchChromium(): Promise<Browser> {
  const chosen = process.env.TWOSCALE_CHROMIUM
  if (chosen) return chromium.launch({ executablePath: chosen })
  if (process.platform === 'linux' && process.arch === 'x64') {
    // Only its path: its own arguments switch web security off.
    const { default: packaged } = await import('@sparticuz/chromium')
    return chromium.launch({
      executablePath: await packaged.executablePath(),
      args: ['--disable-gpu', '--font-render-hinting=none'],
    })
  }
  const folders = (process.env.PATH ?? '').split(delimiter)
  const executablePath = folders.flatMap((folder) => INSTALLED_NAMES.map((name) => join(folder, name))).find(existsSync)
  return chromium.launch(executablePath ? { executablePath } : { channel: 'chrome' })
}

export interface Server {
  /** With its token. */
  address: string
  stop: () => Promise<void>
}

export async function serve(archive: string): Promise<Server> {
  const args = [LAUNCHER, 'serve', '--port', '0', '--no-open', '--archive', archive]
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'pipe'] })
  const closed = once(child, 'close')
  let complaint = ''
  child.stderr.on('data', (chunk) => (complaint += chunk))
  for await (const address of createInterface(child.stdout))
    return { address, stop: async () => void (child.kill(), await closed) }
  await closed
  throw new Error(`twoscale serve ended without an address. ${complaint}`)
}

/** Runs a command with `--json`. A run that fails is an answer too; only a refused call throws. */
export function twoscale<Output>(archive: string, ...args: string[]): Promise<Output> {
  return new Promise((resolve, reject) =>
    execFile(
      process.execPath,
      [LAUNCHER, ...args, '--archive', archive, '--json'],
      { maxBuffer: 2 ** 28 },
      (error, stdout, stderr) =>
        error && error.code !== 1 ? reject(new Error(`${stdout}${stderr}`)) : resolve(JSON.parse(stdout)),
    ),
  )
}

/** Has the page ask for a PDF report, which takes a request with a body, the typesetter and the drawing library. */
export function reportOfAllRuns(page: Page): Promise<string> {
  return page.evaluate(async () => {
    const post = (path: string, body: object): Promise<Response> =>
      fetch(path, { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) })
    const ids = await (await post('/api/runs/ids', {})).json()
    return (await post('/api/report', { ids, format: 'pdf' })).text()
  })
}
