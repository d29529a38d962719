import { totalmem } from 'node:os'
import { extname } from 'node:path'
import type { ResourceLimits } from 'node:worker_threads'
import type { Diagnostic } from '../../solver/types.ts'
import { errorCode, errorMessage } from '../archive/errors.ts'
import { refuse } from './errors.ts'

const DEFAULT_HEAP_MB = 2048
/** Left to itself, V8 lets each busy thread grow by over 100 MB of short-lived objects. */
const YOUNG_HEAP_MB = 24

/** A worker lies beside this file, as TypeScript in the source and as JavaScript in the build. */
export function workerFile(name: 'pool-worker' | 'single-worker'): URL {
  const here = import.meta.url
  return new URL(name + extname(here), here)
}

/** With a limit of its own, a worker that runs out of memory dies alone. */
export function workerLimits(heapMb = configuredHeap()): ResourceLimits {
  return { maxOldGenerationSizeMb: heapMb, maxYoungGenerationSizeMb: YOUNG_HEAP_MB }
}

function configuredHeap(): number {
  const given = process.env.TWOSCALE_MEMORY_MB
  if (!given) return Math.min(DEFAULT_HEAP_MB, Math.floor(totalmem() / 2 ** 21))
  if (Number(given) >= 16 && Number(given) <= 2 ** 20) return Number(given)
  return refuse(`TWOSCALE_MEMORY_MB is "${given}". Set it to a number of megabytes, 16 or more, or unset it.`)
}

export function describeCrash(error: unknown): Diagnostic {
  if (errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY') {
    const remedy = 'Ask for less accuracy or fewer levels, or allow more megabytes with TWOSCALE_MEMORY_MB.'
    return { severity: 'error', code: 'limit-reached', message: `The solver ran out of memory. ${remedy}` }
  }
  const remedy = 'This is a fault in Twoscale. Run it again, and report it with the model if it happens again.'
  return { severity: 'error', code: 'internal', message: `The solver crashed (${errorMessage(error)}). ${remedy}` }
}
