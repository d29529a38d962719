import { randomUUID } from 'node:crypto'
import { type ActiveRun, type JobEvent, resultOf, type RunOutcome, type RunRequest } from '../../shared/records.ts'
import type { Level, Progress, Run } from '../../solver/types.ts'
import { discardRun } from '../archive/bin.ts'
import { letGo, releaseOrphans } from '../archive/claims.ts'
import { type Connection, now } from '../archive/connection.ts'
import { ArchiveError, errorMessage, unlessArchiveFails } from '../archive/errors.ts'
import * as recording from '../archive/recording.ts'
import { readRun } from '../archive/runs.ts'
import { blankRun, modelNameOf, runNameOf } from './blank-run.ts'
import type { Solving } from './solving.ts'
import type { Report } from './task.ts'

/** Where a run goes: an archive, nowhere as asked, or nowhere for this reason. */
export type Store = Connection | null | ArchiveError

export interface JobSpec {
  request: RunRequest
  /** Given for the point of a study that was cut short before. */
  id?: string
  outline?: recording.Outline
  study?: recording.NewRun['study']
}

type Write = (connection: Connection) => void

/** One run, from queued to finished: it stores and announces what the solver reports. */
export class Job {
  readonly id: string
  readonly name: string
  readonly request: RunRequest
  readonly #spec: JobSpec
  readonly #store: Store
  readonly #emit: (event: JobEvent) => void
  readonly #levels: Level[] = []
  #progress: Progress | null = null
  #solving: Solving | null = null
  #started = false
  /** After a failed write, the rest wait here for one more try at the end, when the disk may have room again. */
  #unwritten: Write[] = []

  constructor(spec: JobSpec, store: Store, emit: (event: JobEvent) => void) {
    this.id = spec.id ?? randomUUID()
    this.name = runNameOf(spec.request, spec.outline?.model ?? null)
    this.request = spec.request
    this.#spec = spec
    this.#store = store
    this.#emit = emit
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
    this.#write((connection) => this.insert(connection, onCancel))
    this.#announce('queued')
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
      this.#write((connection) => {
        recording.startRun(connection, runId, time)
        recording.outlineRun(connection, runId, report.outline)
      })
      this.#announce('started')
    } else if (report.type === 'level') {
      const index = this.#levels.push(report.level) - 1
      this.#write((connection) => recording.addLevel(connection, runId, index, report.level, report.detail))
      this.#emit({ type: 'level', runId, index, level: report.level })
    } else if (report.type === 'partial') {
      this.#write((connection) => recording.addPartial(connection, runId, report.detail))
    } else {
      this.#progress = report.progress
      this.#emit({ type: 'progress', runId, progress: report.progress })
    }
  }

  finish(solved: Run): RunOutcome {
    // A study must show why a point has no result, so there a bad combination of values is a failed run.
    const badPoint = solved.status === 'invalid' && this.#spec.study
    const failure = badPoint && {
      status: 'failed' as const,
      parameters: { ...this.request.options?.set, ...solved.parameters },
    }
    const outcome = this.#conclude({ ...solved, ...failure, id: null, name: this.name })
    this.#emit({ type: 'finished', runId: this.id, studyId: this.#studyId, ...outcome })
    return outcome
  }

  finishUnstarted(): RunOutcome {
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

  get #studyId(): string | null {
    return this.#spec.study?.id ?? null
  }

  #announce(type: 'queued' | 'started'): void {
    this.#emit({ type, runId: this.id, name: this.name, studyId: this.#studyId })
  }

  #write(write: Write): void {
    const store = this.#store
    if (store === null || store instanceof ArchiveError) return
    if (this.#unwritten.length > 0) return void this.#unwritten.push(write)
    try {
      store.write(() => write(store))
    } catch {
      this.#unwritten.push(write)
    }
  }

  #conclude(run: Run): RunOutcome {
    const store = this.#store
    const invalid = run.status === 'invalid'
    if (store === null || store instanceof ArchiveError)
      return { run, storeError: invalid ? null : (store?.message ?? null) }
    try {
      if (invalid) store.write(() => discardRun(store, this.id))
      const stored = invalid ? run : this.#storeEnd(store, run)
      letGo(store, this.id)
      return { run: stored, storeError: null }
    } catch (error) {
      letGo(store, this.id)
      unlessArchiveFails(() => releaseOrphans(store))
      return { run, storeError: invalid ? null : errorMessage(error) }
    }
  }

  #storeEnd(connection: Connection, run: Run): Run {
    const write = (): Run => {
      for (const earlier of this.#unwritten) earlier(connection)
      recording.finishRun(connection, this.id, run)
      return readRun(connection, this.id)
    }
    // A study waits for the disk once, at its end; a point lost to a power cut before that is run again.
    return this.#spec.study ? connection.write(write) : connection.writeDurably(write)
  }
}
