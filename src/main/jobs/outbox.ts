import type { JobEvent } from '../../shared/activity.ts'
import type { Connection } from '../archive/connection.ts'
import { BusyError } from '../archive/errors.ts'
import { RETRY_MS } from '../archive/patience.ts'

export type Write = (connection: Connection) => void

/** One run's writes on their way to the archive. An event is passed on only after the write that it tells of. */
export class Outbox {
  readonly #connection: Connection | null
  readonly #emit: (event: JobEvent) => void
  readonly #delayMs: number
  #writes: Write[] = []
  #events: JobEvent[] = []
  #timer?: NodeJS.Timeout
  #failed = false

  /** With a delay, the writes that come within it share one transaction. */
  constructor(connection: Connection | null, emit: (event: JobEvent) => void, delayMs: number) {
    this.#connection = connection
    this.#emit = emit
    this.#delayMs = delayMs
  }

  add(write: Write, event?: JobEvent): void {
    if (this.#connection) this.#writes.push(write)
    if (event) this.#events.push(event)
    if (this.#delayMs === 0 && !this.#timer) this.flush()
    else this.#timer ??= setTimeout(() => this.flush(), this.#delayMs)
  }

  /**
   * While the archive is busy, the writes and their events wait. After any other failure, all writes wait for one more
   * try at the run's end, when the disk may have room again.
   */
  flush(): void {
    this.stopTimer()
    try {
      if (!this.#failed && this.#writes.length > 0) this.#connection!.write(() => this.writePending())
      if (!this.#failed) this.#writes = []
    } catch (error) {
      if (error instanceof BusyError) return void (this.#timer = setTimeout(() => this.flush(), RETRY_MS))
      this.#failed = true
    }
    this.releaseEvents()
  }

  /** Inside a transaction. */
  writePending(): void {
    for (const write of this.#writes) write(this.#connection!)
  }

  stopTimer(): void {
    clearTimeout(this.#timer)
    this.#timer = undefined
  }

  releaseEvents(): void {
    for (const event of this.#events.splice(0)) this.#emit(event)
  }
}
