import { isActive, isSettled, isSuccess } from '../../shared/records.ts'
import type { JobEvent, RunOutcome, StudyProgress } from '../../shared/activity.ts'
import type { StoredRun } from '../../shared/records.ts'
import { letGo, releaseOrphans } from '../archive/claims.ts'
import { Connection } from '../archive/connection.ts'
import { BusyError, isMachineFault, unlessArchiveFails } from '../archive/errors.ts'
import { readRun } from '../archive/runs.ts'
import { stopCount } from '../archive/stopping.ts'
import { ensureStudy, runOfPoint, setAsideIfBinned, type PointRun } from '../archive/studies.ts'
import { Job, type Store } from './job.ts'
import { selectPoints, studyIdOf } from './plan.ts'
import type { StudyOutcome, StudyPlan, StudySelection } from './types.ts'

/** How often to look again at the points that another process is running. */
const RETRY_MS = 300

export interface StudyHost {
  emit(event: JobEvent): void
  cancel(runId: string): void
  /** There may be work for a free worker again. */
  wake(): void
}

export interface Assignment {
  job: Job
  onFinished(outcome: RunOutcome): void
}

/** A study under way. It makes each run only when a worker is free, so a kill leaves few unfinished ones. */
export class StudyRun {
  readonly progress: StudyProgress
  readonly done: Promise<StudyOutcome>
  readonly #plan: StudyPlan
  readonly #host: StudyHost
  #store: Store
  /** Last first. */
  #waiting: number[]
  #elsewhere: number[] = []
  #retry?: NodeJS.Timeout
  #cancelled = false
  /** The requests to stop the study that were made before it started here. */
  #stops = 0
  readonly #running = new Set<string>()
  readonly #outcomes = new Map<number, RunOutcome>()
  #resolve!: (outcome: StudyOutcome) => void

  constructor(plan: StudyPlan, selection: StudySelection, store: Connection | null, host: StudyHost) {
    const id = studyIdOf(plan)
    this.#plan = plan
    this.#host = host
    this.#waiting = selectPoints(plan, selection).reverse()
    this.progress = {
      id,
      name: plan.name,
      total: this.#waiting.length,
      done: 0,
      reused: 0,
      failed: 0,
      state: 'running',
    }
    this.done = new Promise((resolve) => (this.#resolve = resolve))
    this.#store = store
    try {
      store?.write(() => {
        // A plan without an id starts a study, and must not bring back one that was thrown away.
        if (!plan.id) setAsideIfBinned(store, id)
        ensureStudy(store, id, plan)
        this.#stops = stopCount(store, id)
      })
    } catch (error) {
      if (!isMachineFault(error) || error instanceof BusyError) throw error
      this.#store = error
    }
  }

  /** The next run to compute, if there is one now. */
  next(): Assignment | undefined {
    const before = this.progress.done
    let assignment: Assignment | undefined
    while (!assignment && this.#waiting.length > 0) assignment = this.#take(this.#waiting.pop()!)
    if (!assignment || this.progress.done > before) this.#report(this.progress.done > before)
    return assignment
  }

  cancel(): void {
    this.#cancelled = true
    this.#waiting = []
    this.#elsewhere = []
    for (const runId of this.#running) this.#host.cancel(runId)
    this.#report(false)
  }

  #take(point: number): Assignment | undefined {
    const job = this.#store instanceof Connection ? this.#claim(this.#store, point) : this.#enqueue(this.#jobOf(point))
    if (!job) return undefined
    const { id } = job
    this.#running.add(id)
    const onFinished = (outcome: RunOutcome): void => {
      this.#running.delete(id)
      this.#count(point, outcome)
      this.#report(true)
    }
    return { job, onFinished }
  }

  /** Looking and claiming are one transaction, so that two processes with the same sweep share its points. */
  #claim(connection: Connection, point: number): Job | undefined {
    let job: Job | undefined
    try {
      const found = connection.write(() => {
        if (stopCount(connection, this.progress.id) > this.#stops) return 'stopped'
        const earlier = runOfPoint(connection, this.progress.id, point)
        if (earlier && isActive(earlier.status)) return 'elsewhere'
        if (earlier && isSettled(earlier.status)) return readRun(connection, earlier.id)
        const { id } = (job = this.#jobOf(point, earlier))
        job.insert(connection, () => this.#host.cancel(id))
      })
      if (found === 'stopped') this.cancel()
      else if (found === 'elsewhere') this.#elsewhere.push(point)
      else if (found) this.#reuse(point, found)
      return job
    } catch (error) {
      if (error instanceof BusyError) return this.#postpone(connection, point, job)
      // The run is computed all the same. It tries the archive again, and reports why if that fails too.
      return this.#enqueue(job ?? this.#jobOf(point))
    }
  }

  /** All points wait for the lock, as those that are run elsewhere wait for their process. */
  #postpone(connection: Connection, point: number, unstored?: Job): undefined {
    if (unstored) letGo(connection, unstored.id)
    this.#elsewhere = [...this.#elsewhere, ...this.#waiting.splice(0), point]
  }

  #reuse(point: number, run: StoredRun): void {
    this.#count(point, { run, storeError: null })
    this.progress.reused++
  }

  #enqueue(job: Job): Job {
    job.enqueue(() => this.#host.cancel(job.id))
    return job
  }

  #jobOf(point: number, earlier?: PointRun): Job {
    const { label, request } = this.#plan.points[point]
    const options = { ...request.options, name: request.options?.name ?? `${this.#plan.name}: ${label}` }
    const spec = { id: earlier?.id, request: { ...request, options }, study: { id: this.progress.id, point } }
    return new Job(spec, this.#store, this.#host.emit)
  }

  #count(point: number, outcome: RunOutcome): void {
    const { status } = outcome.run
    this.#outcomes.set(point, outcome)
    this.progress.done++
    if (isSettled(status) && !isSuccess(status)) this.progress.failed++
  }

  #report(changed: boolean): void {
    if (this.progress.state !== 'running') return
    if (this.#waiting.length + this.#elsewhere.length + this.#running.size === 0) return this.#end()
    if (changed) this.#host.emit({ type: 'study', study: { ...this.progress } })
    if (this.#elsewhere.length > 0) this.#retry ??= setTimeout(() => this.#lookAgain(), RETRY_MS)
  }

  #lookAgain(): void {
    const store = this.#store
    this.#retry = undefined
    if (store instanceof Connection) unlessArchiveFails(() => releaseOrphans(store))
    this.#waiting = [...this.#elsewhere.splice(0), ...this.#waiting]
    this.#host.wake()
  }

  #end(): void {
    const store = this.#store
    clearTimeout(this.#retry)
    if (store instanceof Connection) unlessArchiveFails(() => store.flush())
    // The request may have come after the last point was taken.
    const stops =
      store instanceof Connection ? unlessArchiveFails(() => store.read(() => stopCount(store, this.progress.id))) : 0
    this.progress.state = this.#cancelled || (stops ?? 0) > this.#stops ? 'cancelled' : 'finished'
    this.#host.emit({ type: 'study', study: { ...this.progress } })
    const runs = [...this.#outcomes].sort(([a], [b]) => a - b).map(([, outcome]) => outcome)
    this.#resolve({ progress: this.progress, runs })
  }
}
