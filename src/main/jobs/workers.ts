import { availableParallelism, totalmem } from 'node:os'
import { extname } from 'node:path'
import type { ResourceLimits } from 'node:worker_threads'
import type { Diagnostic } from '../../solver/types.ts'
import { errorCode, errorMessage } from '../archive/errors.ts'
import { refuse } from './errors.ts'

const MB = 2 ** 20
const DEFAULT_HEAP_MB = 2048
/** Several times what an ordinary run takes. */
const LEAST_HEAP_MB = 128
/** Of the memory. The rest is for arrays, which lie outside the heaps, and for the main thread. */
const HEAP_SHARE = 0.5
/** Left to itself, V8 lets each busy thread grow by over 100 MB of short-lived objects. */
const YOUNG_HEAP_MB = 24

/** A worker lies beside this file, as TypeScript in the source and as JavaScript in the build. */
export function workerFile(name: 'pool-worker' | 'single-worker' | 'view-worker'): URL {
  const here = import.meta.url
  return new URL(name + extname(here), here)
}

/** The memory that a container or a cluster's job may use, in MB, if that is less than the machine has. */
function allowedMb(): number {
  const allowed = process.constrainedMemory()
  return allowed > 0 && allowed < totalmem() ? allowed / MB : Infinity
}

/** One a core, as far as the allowed memory gives each a useful heap. */
export function defaultThreads(): number {
  return Math.max(1, Math.min(availableParallelism(), Math.floor((HEAP_SHARE * allowedMb()) / LEAST_HEAP_MB)))
}

/** With a limit of its own, a worker that runs out of memory dies alone. It is one of `threads`. */
export function workerLimits(threads = 1, heapMb = configuredHeap(threads)): ResourceLimits {
  return { maxOldGenerationSizeMb: heapMb, maxYoungGenerationSizeMb: YOUNG_HEAP_MB }
}

function configuredHeap(threads: number): number {
  const given = process.env.TWOSCALE_MEMORY_MB
  // A job that passes its allowance is killed whole, so there the workers must fit into it together.
  const room = HEAP_SHARE * Math.min(totalmem() / MB, allowedMb() / threads)
  if (!given) return Math.floor(Math.max(LEAST_HEAP_MB, Math.min(DEFAULT_HEAP_MB, room)))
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
