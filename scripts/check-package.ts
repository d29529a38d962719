/**
 * Launches the app that `npm run dist` has packed, and has it solve a model and
 * write a report. Its fuses shut out Node's inspector, so the page is reached through Chromium's.
 */
import assert from 'node:assert/strict'
import { spawn, type ChildProcessByStdio } from 'node:child_process'
import { once } from 'node:events'
import { globSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import type { Readable } from 'node:stream'
import { chromium } from 'playwright-core'
import { offerLifeline } from '../src/main/lifeline.ts'
import { packagePath } from '../src/main/package.ts'
import { reportOfAllRuns } from './browser.ts'

const PROGRAMS = [
  'linux*-unpacked/twoscale-desktop',
  'mac*/Twoscale.app/Contents/MacOS/Twoscale',
  'win*-unpacked/Twoscale.exe',
]

async function inspectorOf({ stderr }: ChildProcessByStdio<null, null, Readable>): Promise<string> {
  for await (const line of createInterface(stderr)) {
    console.error(line)
    const address = /^DevTools listening on (\S+)/.exec(line)?.[1]
    if (address) return address
  }
  return assert.fail('The app ended before it had a window.')
}

const [packed] = globSync(PROGRAMS, { cwd: packagePath('dist') })
const program = packagePath('dist', packed ?? assert.fail('There is no packed app. Run `npm run dist` first.'))
const folder = mkdtempSync(join(tmpdir(), 'twoscale-package-'))
const lifeline = await offerLifeline()
// Unpacked on Linux, the app has no helper for its sandbox; only the .deb installs one.
const switches = ['--remote-debugging-port=0', ...(process.platform === 'linux' ? ['--no-sandbox'] : [])]
const app = spawn(program, [...switches, `--archive=${join(folder, 'archive.sqlite')}`], {
  env: { ...process.env, ...lifeline.env },
  stdio: ['ignore', 'ignore', 'pipe'],
})
const ended = once(app, 'exit')

try {
  const address = await inspectorOf(app)
  app.stderr.pipe(process.stderr)
  const [context] = (await chromium.connectOverCDP(address)).contexts()
  const page = context.pages()[0] ?? (await context.waitForEvent('page'))
  await page.getByRole('button', { name: 'Solve resonance' }).click()
  await page.getByText('The error bar meets the target').waitFor()
  assert.match(await reportOfAllRuns(page), /^%PDF-/)
  lifeline.hangUp()
  assert.deepEqual(await ended, [0, null])
  console.log(`${program} solves a model, writes a PDF report and ends when it is asked to.`)
} finally {
  lifeline.hangUp()
  app.kill('SIGKILL')
  await ended
  rmSync(folder, { recursive: true, force: true })
}
