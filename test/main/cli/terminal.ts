/** Runs the built command line as a user's script would. */
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { expect, onTestFinished } from 'vitest'
import { packagePath } from '../../../src/main/package.ts'
import { MODEL, SLOW } from '../doors.ts'

export const SLOW_FLAGS = ['--method', SLOW.method, '--degree', `${SLOW.degree}`, '--micro-step', `${SLOW.microStep}`]

/** A folder with `sine.model` and an archive of its own, on a machine without a display. */
export function terminal(folder, variables = {}) {
  writeFileSync(join(folder, 'sine.model'), MODEL)
  const archive = join(folder, 'archive.sqlite')
  const headless = { DISPLAY: '', WAYLAND_DISPLAY: '', WSL_DISTRO_NAME: '', BROWSER: '', SSH_CONNECTION: 'test' }
  // With its own place for Electron's binary, no test can start a download.
  const places = {
    TWOSCALE_ARCHIVE: archive,
    XDG_CACHE_HOME: folder,
    LOCALAPPDATA: folder,
    ELECTRON_OVERRIDE_DIST_PATH: folder,
  }
  const env = { ...process.env, ...headless, ...places, ...variables }

  function start(...args) {
    const child = spawn(process.execPath, [packagePath('bin', 'twoscale.js'), ...args], { cwd: folder, env })
    onTestFinished(() => void child.kill('SIGKILL'))
    const output = { stdout: '', stderr: '' }
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (text) => (output[name] += text))
    const ended = once(child, 'close').then(([status]) => {
      expect(output.stderr).not.toMatch(/^\s+at .*:\d+/m)
      return { status, ...output }
    })
    const firstLine = async () => (await once(createInterface(child.stdout), 'line'))[0]
    return { child, ended, firstLine }
  }

  const run = (...args) => start(...args).ended

  async function json(...args) {
    const { stdout, ...rest } = await run(...args, '--json')
    return { ...rest, value: JSON.parse(stdout) }
  }

  return { folder, archive, start, run, json, write: (name, text) => writeFileSync(join(folder, name), text) }
}
