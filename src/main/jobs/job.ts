import { randomUUID } from 'node:crypto'
import type { ActiveRun, JobEvent, RunOutcome } from '../../shared/activity.ts'
import { resultOf, type RunRequest } from '../../shared/records.ts'
import type { Level, Progress, Run } from '../../solver/types.ts'
import { discardRun } from '../archive/bin.ts'
import { letGo, releaseOrphans } from '../archive/claims.ts'
import { type Connection, now } from '../archive/connection.ts'
import { ArchiveError, errorMessage, unlessArchiveFails } from '../archive/errors.ts'
import { patiently } from '../archive/patience.ts'
import * as recording from '../archive/recording.ts'
import { readRun } from '../archive/runs.ts'
import { blankRun, modelNameOf, runNameOf } from './blank-run.ts'
import { Outbox } from './outbox.ts'
import type { Solving } from './solving.ts'
import type { Report } from './task.ts'

/** Most runs of a study end within this time, and then cost one transaction instead of one for each level. */
const STUDY_DELAY_MS = 200

/** Where a run goes: an archive, nowhere as asked, or nowhere for this reason. */
export type Store = Connection | null | ArchiveError

export interface JobSpec {
  request: RunRequest
  /** Given for the point of a study that was cut short before. */
  id?: string
  outline?: recording.Outline
  study?: recording.NewRun['study']
}

/** One run, from queued to finished: it stores and announces what the solver reports. */
export class Job {
  readonly id: string
  readonly name: string
  readonly request: RunRequest
  readonly #spec: JobSpec
  readonly #studyId: string | null
  readonly #connection: Connection | null
  readonly #refusal: string | null
  readonly #emit: (event: JobEvent) => void
  readonly #outbox: Outbox
  readonly #levels: Level[] = []
  #progress: Progress | null = null
  #solving: Solving | null = null
  #started = false

  constructor(spec: JobSpec, store: Store, emit: (event: JobEvent) => void) {
    this.id = spec.id ?? randomUUID()
    this.name = runNameOf(spec.request, spec.outline?.model ?? null)
    this.request = spec.request
    this.#spec = spec
    this.#studyId = spec.study?.id ?? null
    this.#connection = store instanceof ArchiveError ? null : store
    this.#refusal = store instanceof ArchiveError ? store.message : null
    this.#emit = emit
    this.#outbox = new Outbox(this.#connection, emit, spec.study ? STUDY_DELAY_MS : 0)
  }

  /** The write that makes the run's row, for a caller that needs it inside a transaction of its own. */
  insert(connection: Connection, onCancel: () => void): void {
    const { id, name, request } = this
    const { outline, study = null } = this.#spec
    const modelName = modelNameOf(request, outline?.model ?? null)
    recording.queueRun(connection, { id, name, method: blankRun(request).method, modelName, request, study }, onCancel)
    if (outline) recording.outlineRun(connection, id, outline)
  }

  enqueue(onCancel: () => void): void {
    this.#outbox.add((connection) => this.insert(connection, onCancel), this.#announcement('queued'))
  }

  attach(solving: Solving): void {
    this.#solving = solving
  }

  cancel(): void {
    this.#solving?.cancel()
  }

  receive(report: Report): void {
    const runId = this.id
    if (report.type === 'started') {
      const time = now()
      this.#started = true
      const start = (connection: Connection): void => recording.startRun(connection, runId, time, report.outline)
      this.#outbox.add(start, this.#announcement('started'))
    } else if (report.type === 'level') {
      const { level, detail } = report
      const index = this.#levels.push(level) - 1
      const add = (connection: Connection): void => recording.addLevel(connection, runId, index, level, detail)
      this.#outbox.add(add, { type: 'level', runId, index, level })
    } else if (report.type === 'partial') {
      this.#outbox.add((connection) => recording.addPartial(connection, runId, report.detail))
    } else {
      this.#progress = report.progress
      this.#emit({ type: 'progress', runId, progress: report.progress })
    }
  }

  /** Never rejects. */
  async finish(solved: Run): Promise<RunOutcome> {
    this.#outbox.stopTimer()
    const run: Run = { ...solved, id: null, name: this.name }
    // A study must show why a point has no result, so there a bad combination of values is a failed run.
    if (run.status === 'invalid' && this.#spec.study) {
      run.status = 'failed'
      run.parameters = { ...this.request.options?.set, ...run.parameters }
    }
    const outcome = this.#connection ? await this.#conclude(this.#connection, run) : { run, storeError: this.#refusal }
    if (run.status === 'invalid') outcome.storeError = null
    this.#outbox.releaseEvents()
    this.#emit({ type: 'finished', runId: this.id, studyId: this.#studyId, ...outcome })
    return outcome
  }

  finishUnstarted(): Promise<RunOutcome> {
    return this.finish({ ...blankRun(this.request), ...this.#spec.outline, status: 'cancelled' })
  }

  describe(): ActiveRun {
    const last = this.#levels.at(-1)
    return {
      id: this.id,
      name: this.name,
      status: this.#started ? 'running' : 'queued',
      studyId: this.#studyId,
      progress: this.#progress,
      levelCount: this.#levels.length,
      result: last ? resultOf(last) : null,
      errorBar: last?.errorBar ?? null,
      own: true,
    }
  }

  #announcement(type: 'queued' | 'started'): JobEvent {
    return { type, runId: this.id, name: this.name, studyId: this.#studyId }
  }

  async #conclude(connection: Connection, run: Run): Promise<RunOutcome> {
    const write = (): Run => this.#writeEnd(connection, run)
    try {
      // A study waits for the disk once, at its end; a point lost to a power cut before that is run again.
      const stored = await patiently(() =>
        this.#spec.study ? connection.write(write) : connection.writeDurably(write),
      )
      letGo(connection, this.id)
      return { run: stored, storeError: null }
    } catch (error) {
      letGo(connection, this.id)
      unlessArchiveFails(() => releaseOrphans(connection))
      return { run, storeError: errorMessage(error) }
    }
  }

  #writeEnd(connection: Connection, run: Run): Run {
    if (run.status === 'invalid') {
      discardRun(connection, this.id)
      return run
    }
    this.#outbox.writePending()
    recording.finishRun(connection, this.id, run)
    return readRun(connection, this.id)
  }
}
