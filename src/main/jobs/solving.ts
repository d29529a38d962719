import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads'
import { resultOf, type RunRequest } from '../../shared/records.ts'
import type { Diagnostic, Level, Run } from '../../solver/types.ts'
import { blankRun } from './blank-run.ts'
import type { Report, SolveTask, TaskMessage } from './task.ts'
import { describeCrash } from './workers.ts'

/** How long a solver has to notice that it was cancelled, before its thread is ended. */
const GRACE_MS = 1500

/** Runs a task in some worker, and ends that worker on `kill`. Rejects if the worker dies. */
export type Executor = (task: SolveTask, kill: AbortSignal) => Promise<unknown>

/** The main thread's half of a solve. It gives a run whatever becomes of the worker. */
export class Solving {
  readonly #port: MessagePort
  readonly #stop = new Int32Array(new SharedArrayBuffer(4))
  readonly #kill = new AbortController()
  readonly #startedAt = performance.now()
  /** Resolves with what killed the worker, if anything did. */
  readonly #ended: Promise<unknown>
  readonly #soFar: Run

  /** The worker starts at once. Its reports wait until `follow` is called. */
  constructor(execute: Executor, request: RunRequest) {
    const { port1, port2 } = new MessageChannel()
    this.#port = port1
    this.#soFar = blankRun(request)
    const task = { modelText: request.modelText, options: request.options ?? {}, port: port2, stop: this.#stop }
    this.#ended = execute(task, this.#kill.signal).then(
      () => 'its thread ended without a result',
      (error: unknown) => error,
    )
  }

  cancel(): void {
    if (Atomics.exchange(this.#stop, 0, 1) !== 0) return
    const timer = setTimeout(() => this.kill(), GRACE_MS)
    void this.#ended.then(() => clearTimeout(timer))
  }

  kill(): void {
    this.#kill.abort()
  }

  /** Resolves once the worker is free for its next task. Rejects only if `onReport` throws, which ends the solve. */
  follow(onReport: (report: Report) => void): Promise<Run> {
    return new Promise((resolve, reject) => {
      let finished: Run | undefined
      const receive = (message: TaskMessage): void => {
        if (message.type === 'done') return void (finished = message.run)
        if (message.type === 'started') Object.assign(this.#soFar, message.outline)
        if (message.type === 'level') this.#soFar.levels.push(message.level)
        try {
          onReport(message)
        } catch (error) {
          this.#port.close()
          this.kill()
          reject(error)
        }
      }
      this.#port.on('message', receive)
      void this.#ended.then((cause) => {
        // What a worker sent before it ended may not have been delivered yet.
        for (let next; (next = receiveMessageOnPort(this.#port));) receive(next.message)
        this.#port.close()
        if (finished) return resolve(finished)
        resolve(
          this.#kill.signal.aborted
            ? this.#cutShort('cancelled', [])
            : this.#cutShort('failed', [describeCrash(cause)]),
        )
      })
    })
  }

  #cutShort(status: 'cancelled' | 'failed', diagnostics: Diagnostic[]): Run {
    const last: Level | undefined = this.#soFar.levels.at(-1)
    const seconds = (performance.now() - this.#startedAt) / 1000
    const estimate = last && status === 'cancelled' && { result: resultOf(last), errorBar: last.errorBar }
    return { ...this.#soFar, ...estimate, method: last?.method ?? this.#soFar.method, status, diagnostics, seconds }
  }
}
