import { Piscina } from 'piscina'
import { blankReport } from '../../solver/inspect/blank.ts'
import type { CheckReport, Overrides } from '../../solver/types.ts'
import type { Executor } from './solving.ts'
import { describeCrash, workerFile, workerLimits } from './workers.ts'

/** A warm worker solves several times as fast as a new one, so it is kept for a while. */
const IDLE_MS = 10 * 60_000
const PREVIEW_MS = 60_000

/** The worker threads. Previews have their own, so that they never wait behind a solve. */
export class Pool {
  readonly #solvers: Piscina
  readonly #previews: Piscina

  constructor(threads: number, memoryLimit?: number) {
    this.#solvers = createThreads(threads, memoryLimit)
    this.#previews = createThreads(2, memoryLimit)
  }

  readonly execute: Executor = (task, signal) =>
    this.#solvers.run(task, { name: 'runTask', transferList: [task.port], signal })

  async preview(modelText: string, overrides?: Overrides, signal?: AbortSignal): Promise<CheckReport> {
    signal?.throwIfAborted()
    const stop = new AbortController()
    const timeout = setTimeout(() => stop.abort(), PREVIEW_MS).unref()
    // Typing aborts a preview at each key. Letting a quick one finish keeps its worker warm for the next.
    const abandon = (): void => void setTimeout(() => stop.abort(), 500).unref()
    signal?.addEventListener('abort', abandon, { once: true })
    const report = await this.#previews
      .run({ modelText, overrides }, { name: 'runCheck', signal: stop.signal })
      .catch((error: unknown) => failedCheck(error, stop.signal.aborted))
    clearTimeout(timeout)
    signal?.removeEventListener('abort', abandon)
    signal?.throwIfAborted()
    return report
  }

  async close(): Promise<void> {
    await Promise.all([this.#solvers.destroy(), this.#previews.destroy()])
  }
}

function createThreads(maxThreads: number, memoryLimit?: number): Piscina {
  const threads = new Piscina({
    filename: workerFile('pool-worker').href,
    name: 'runTask',
    minThreads: 0,
    maxThreads,
    idleTimeout: IDLE_MS,
    recordTiming: false,
    resourceLimits: workerLimits(maxThreads, memoryLimit),
  })
  // A worker that dies while idle is replaced; one that dies at work rejects its task.
  return threads.on('error', () => {})
}

function failedCheck(error: unknown, timedOut: boolean): CheckReport {
  const message = `The preview was stopped after ${PREVIEW_MS / 1000} seconds. The model can still be solved.`
  const diagnostic = timedOut ? ({ severity: 'error', code: 'limit-reached', message } as const) : describeCrash(error)
  return blankReport('failed', [diagnostic])
}
