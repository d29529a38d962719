/** Waiting for another process's lock without blocking, for a process that has a window or a page to answer. */
import { setTimeout as pause } from 'node:timers/promises'
import { BusyError } from './errors.ts'
import { LOCK_WAIT_MS } from './sqlite.ts'

/** How long such a process lets SQLite itself wait: enough for an ordinary write, and too short to be felt. */
export const BLOCKING_MS = 20
/** The same while it opens the archive, when nothing is on the screen yet. */
export const OPENING_MS = 5000
/** Several times as long as an attempt blocks, so that the thread is mostly free. */
export const RETRY_MS = 100

/** Tries the work until the archive is not busy. Its first try is made at once. */
export async function patiently<T>(work: () => T | Promise<T>, waitMs = LOCK_WAIT_MS): Promise<T> {
  const deadline = performance.now() + waitMs
  for (;;) {
    try {
      return await work()
    } catch (error) {
      if (!(error instanceof BusyError) || performance.now() > deadline) throw error
    }
    await pause(RETRY_MS)
  }
}
