import { Worker } from 'node:worker_threads'
import type { SolveTask } from './task.ts'
import { workerFile, workerLimits } from './workers.ts'

interface Thread {
  worker: Worker
  /** Rejects if the worker dies. */
  ended: Promise<unknown>
}

let spare: Thread | undefined

function startThread(): Thread {
  const worker = new Worker(workerFile('single-worker'), { resourceLimits: workerLimits() })
  return { worker, ended: new Promise((resolve, reject) => worker.on('error', reject).on('exit', resolve)) }
}

/**
 * A thread takes about as long to start as Node itself, so a caller that expects a solve lets it start while
 * it loads its own code. Whatever goes wrong here is reported by that solve; an unused thread holds nothing up.
 */
export function prepareThread(): void {
  try {
    spare = startThread()
    spare.worker.unref()
    spare.ended.catch(() => {})
  } catch {
    // The solve starts another, and fails in the same way.
  }
}

export function inOwnThread(task: SolveTask, kill: AbortSignal): Promise<unknown> {
  const { worker, ended } = spare ?? startThread()
  spare = undefined
  worker.ref()
  worker.postMessage(task, [task.port])
  kill.addEventListener('abort', () => void worker.terminate())
  return ended
}
