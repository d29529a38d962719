import { Trouble } from './trouble.ts'
import type { Progress, SolveHooks, Work } from './types.ts'

/** The clock and the caller are consulted once in this many units of work. */
const POLL_INTERVAL = 20_000
const PROGRESS_INTERVAL_MS = 100

/** Thrown when the caller asks a run to stop. */
export class Cancelled extends Error {}

/** Counts a run's work, reports its progress, and ends it when it is cancelled or out of time. */
export class Meter {
  readonly work: Required<Work> = { microSteps: 0, evaluations: 0, periods: 0 }
  readonly progress: Progress = { level: 1, method: 'envelope', fraction: 0 }
  private readonly started = performance.now()
  private readonly hooks: SolveHooks
  private readonly timeLimit: number
  private sincePoll = 0
  private lastReport = this.started

  constructor(hooks: SolveHooks = {}, timeLimit = Infinity) {
    this.hooks = hooks
    this.timeLimit = timeLimit
  }

  get seconds(): number {
    return (performance.now() - this.started) / 1000
  }

  /** Records steps of any kind, forward, linearised or adjoint, of a system of the given size. */
  step(size: number, count = 1): void {
    this.work.microSteps += count
    this.spend(count * (size + 8))
  }

  /** Records work of about so many operations on states. */
  spend(amount: number): void {
    this.sincePoll += amount
    if (this.sincePoll > POLL_INTERVAL) this.poll()
  }

  /** Lets the work of reporting go on after the run has ended. */
  lift(): void {
    this.sincePoll = -Infinity
  }

  poll(): void {
    this.sincePoll = 0
    if (this.hooks.shouldStop?.()) throw new Cancelled()
    if (this.seconds > this.timeLimit)
      throw new Trouble(
        'limit-reached',
        `The time limit of ${this.timeLimit} s was reached. Allow more time, or ask for less accuracy.`,
      )
    if (this.hooks.onProgress && performance.now() - this.lastReport > PROGRESS_INTERVAL_MS) {
      this.lastReport = performance.now()
      this.hooks.onProgress({ ...this.progress })
    }
  }
}
