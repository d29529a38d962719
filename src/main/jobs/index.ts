import type { JobEvent, QueueState, RunOutcome } from '../../shared/activity.ts'
import type { RunRequest } from '../../shared/records.ts'
import { validate } from '../../solver/index.ts'
import type { CheckReport, Overrides } from '../../solver/types.ts'
import { requestCancel } from '../archive/claims.ts'
import { BusyError, unlessArchiveFails } from '../archive/errors.ts'
import type { Archive } from '../archive/types.ts'
import { isError, refuse, RequestError } from './errors.ts'
import { Job } from './job.ts'
import { workOfOthers } from './others.ts'
import { studyIdOf } from './plan.ts'
import { Pool } from './pool.ts'
import { Solving } from './solving.ts'
import { type Assignment, StudyRun } from './study-run.ts'
import type { Jobs, JobsOptions, Started, StudyOutcome, StudyPlan, StudySelection } from './types.ts'
import { defaultThreads } from './workers.ts'

export { RequestError } from './errors.ts'
export type * from './types.ts'

/** With no archive, nothing is stored. Workers start when they are first needed. */
export function createJobs(archive: Archive | null, options: JobsOptions = {}): Jobs {
  return new Queue(archive, options)
}

class Queue implements Jobs {
  readonly #archive: Archive | null
  readonly #threads: number
  readonly #pool: Pool
  readonly #listeners = new Set<(event: JobEvent) => void>()
  readonly #waiting = new Map<string, Assignment>()
  readonly #running = new Map<string, { job: Job; finished: Promise<void> }>()
  /** Runs that have ended, and wait for another process's lock to be stored. */
  readonly #storing = new Map<Job, Promise<void>>()
  readonly #studies = new Map<string, StudyRun>()
  readonly #stopWatching?: () => void
  #closing?: Promise<void>

  constructor(archive: Archive | null, { threads = defaultThreads(), memoryLimit }: JobsOptions) {
    if (!Number.isInteger(threads) || threads < 1) refuse(`The number of threads must be 1 or more, not ${threads}.`)
    this.#archive = archive
    this.#threads = threads
    this.#pool = new Pool(threads, memoryLimit)
    this.#stopWatching = archive?.watch(() => this.#emit({ type: 'changed' }))
  }

  async submit(request: RunRequest): Promise<Started<RunOutcome>> {
    this.#checkOpen()
    const { diagnostics, ...outline } = validate(request.modelText, request.options)
    if (diagnostics.some(isError)) throw new RequestError(diagnostics)
    this.#checkUnlocked()
    const job = new Job({ request, outline }, this.#archive?.connection ?? null, this.#emit)
    const done = new Promise<RunOutcome>((onFinished) => this.#waiting.set(job.id, { job, onFinished }))
    job.enqueue(() => this.#cancelHere(job.id))
    this.#dispatch()
    return { id: job.id, done }
  }

  startStudy(plan: StudyPlan, selection: StudySelection = {}): Started<StudyOutcome> {
    this.#checkOpen()
    const id = studyIdOf(plan)
    if (this.#studies.has(id)) refuse(`"${plan.name}" is running already. Wait for it to end, or cancel it.`)
    const host = { emit: this.#emit, cancel: (runId: string) => this.#cancelHere(runId), wake: () => this.#dispatch() }
    const study = new StudyRun(plan, selection, this.#archive?.connection ?? null, host)
    this.#studies.set(id, study)
    this.#emit({ type: 'study', study: { ...study.progress } })
    this.#dispatch()
    return { id, done: study.done }
  }

  cancel(id: string): boolean {
    const connection = this.#archive?.connection
    // Other processes may share a study's points with this one.
    if (connection && this.#studies.has(id)) unlessArchiveFails(() => requestCancel(connection, id))
    return this.#cancelHere(id) || (connection !== undefined && requestCancel(connection, id))
  }

  #cancelHere(id: string): boolean {
    const waiting = this.#waiting.get(id)
    const underWay = this.#running.get(id)?.job ?? this.#studies.get(id)
    if (waiting) {
      this.#waiting.delete(id)
      void this.#store(waiting, waiting.job.finishUnstarted())
    }
    underWay?.cancel()
    return Boolean(waiting ?? underWay)
  }

  preview(modelText: string, overrides?: Overrides, signal?: AbortSignal): Promise<CheckReport> {
    return this.#pool.preview(modelText, overrides, signal)
  }

  state(): QueueState {
    const jobs = [...this.#running.values(), ...this.#waiting.values()].map(({ job }) => job)
    const own = [...this.#storing.keys(), ...jobs].map((job) => job.describe())
    const studies = [...this.#studies.values()].map(({ progress }) => ({ ...progress }))
    const others = this.#archive && unlessArchiveFails(() => workOfOthers(this.#archive!, [...own, ...studies]))
    return { runs: [...own, ...(others?.runs ?? [])], studies: [...studies, ...(others?.studies ?? [])] }
  }

  busy(): boolean {
    return this.#running.size + this.#waiting.size + this.#storing.size + this.#studies.size > 0
  }

  subscribe(listener: (event: JobEvent) => void): () => void {
    this.#listeners.add(listener)
    return () => void this.#listeners.delete(listener)
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#shutDown())
  }

  async #shutDown(): Promise<void> {
    for (const id of [...this.#waiting.keys(), ...this.#studies.keys(), ...this.#running.keys()]) this.#cancelHere(id)
    await Promise.all([...[...this.#running.values()].map(({ finished }) => finished), ...this.#storing.values()])
    this.#stopWatching?.()
    await this.#pool.close()
  }

  readonly #emit = (event: JobEvent): void => {
    if (event.type === 'study' && event.study.state !== 'running') this.#studies.delete(event.study.id)
    // Later, so that a listener which cancels or submits never finds the queue half changed.
    for (const listener of this.#listeners) queueMicrotask(() => listener(event))
  }

  #checkOpen(): void {
    if (this.#closing) refuse('Twoscale is closing, and starts no more runs.', 'limit-reached')
  }

  /** A run that is accepted can be opened at once, so a lock refuses it. On a full disk it is computed all the same. */
  #checkUnlocked(): void {
    try {
      this.#archive?.connection.writeQuietly(() => {})
    } catch (error) {
      if (error instanceof BusyError) throw error
    }
  }

  #dispatch(): void {
    while (this.#running.size < this.#threads) {
      const assignment = this.#next()
      if (!assignment) return
      this.#running.set(assignment.job.id, { job: assignment.job, finished: this.#run(assignment) })
    }
  }

  #next(): Assignment | undefined {
    for (const [id, assignment] of this.#waiting) {
      this.#waiting.delete(id)
      return assignment
    }
    for (const study of this.#studies.values()) {
      const assignment = study.next()
      if (assignment) return assignment
    }
  }

  async #run(assignment: Assignment): Promise<void> {
    const { job } = assignment
    const solving = new Solving(this.#pool.execute, job.request)
    job.attach(solving)
    const run = await solving.follow((report) => job.receive(report))
    // The worker gets its next run before this one is stored.
    this.#running.delete(job.id)
    this.#dispatch()
    await this.#store(assignment, job.finish(run))
  }

  #store({ job, onFinished }: Assignment, finishing: Promise<RunOutcome>): Promise<void> {
    const stored = finishing.then((outcome) => {
      this.#storing.delete(job)
      onFinished(outcome)
    })
    this.#storing.set(job, stored)
    return stored
  }
}
