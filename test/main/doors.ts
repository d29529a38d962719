/** What the tests of the API and of its three doors share. */
import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll } from 'vitest'
import type { AppEvent } from '../../src/main/api/events.ts'

/** The mean of u² is 1 / (2 + 8π²), so y ends close to `gain` times that. */
export const MODEL = `title Filtered sine
period = 1
horizon = 1e5
param gain = 2, eps = 1e-5
slow y = 0
fast u = 0
start = orbit
y' = eps * gain * u^2
u' = sin(2*pi*t) - u
goal final(y)
`

export const exactResult = (gain = 2): number => gain / (2 + 8 * Math.PI ** 2)

/** With `MODEL`, 200 million steps: it is still running whenever a test wants to stop it. */
export const SLOW = { method: 'resolved', degree: 1, microStep: 5e-4 } as const

/** On Windows, any signal that one process sends another kills it outright. */
export const HAS_SIGNALS = process.platform !== 'win32'

/** Gives a maker of empty folders, which are removed once the file's tests have run. */
export function scratchFolders(): () => string {
  const root = mkdtempSync(join(realpathSync.native(tmpdir()), 'twoscale-test-'))
  afterAll(() => rmSync(root, { recursive: true, force: true }))
  return () => mkdtempSync(join(root, 'é '))
}

export interface Listener {
  /** Skips events until one of this type. */
  next: <Type extends AppEvent['type']>(type: Type) => Promise<AppEvent & { type: Type }>
  close: () => Promise<void>
}

export function listen(response: Response): Listener {
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader()
  let unread = ''
  return {
    async next(type) {
      for (;;) {
        const end = unread.indexOf('\n\n')
        if (end < 0) {
          const { value, done } = await reader.read()
          if (done) throw new Error(`The stream ended before a "${type}" event.`)
          unread += value
          continue
        }
        const event = JSON.parse(unread.slice('data: '.length, end))
        unread = unread.slice(end + 2)
        if (event.type === type) return event
      }
    },
    close: () => reader.cancel(),
  }
}
