/** What the job queue reports while it works. Plain data that survives JSON. */
import type { Level, Progress, Run } from '../solver/types.ts'
import type { StoredRun } from './records.ts'

/** How a run ended. The result is here even when the archive could not take it. */
export interface RunOutcome {
  /** Its id is null unless it was stored. */
  run: Run | StoredRun
  /** Why it could not be stored, and what to do. */
  storeError: string | null
}

/** A run that is queued or running. */
export interface ActiveRun {
  id: string
  name: string
  status: 'queued' | 'running'
  studyId: string | null
  /** Null for a run of another process. */
  progress: Progress | null
  levelCount: number
  /** The estimate so far, from the latest level. */
  result: number | null
  errorBar: number | null
  /** Whether this process computes it. */
  own: boolean
}

export interface StudyProgress {
  id: string
  name: string
  /** The points that this call is to cover. */
  total: number
  /** Those that have ended, `reused` and `failed` among them. */
  done: number
  /** Found finished in the archive. */
  reused: number
  failed: number
  state: 'running' | 'finished' | 'cancelled'
}

/** The runs of a study that are still to start are counted in its progress and not listed. */
export interface QueueState {
  runs: ActiveRun[]
  studies: StudyProgress[]
}

export type JobEvent =
  | { type: 'queued' | 'started'; runId: string; name: string; studyId: string | null }
  | { type: 'progress'; runId: string; progress: Progress }
  /** `index` counts from 0. The level's detail is in the archive by now. */
  | { type: 'level'; runId: string; index: number; level: Level }
  /** A run that turns out `invalid` is taken out of the archive again. */
  | { type: 'finished'; runId: string; studyId: string | null; run: Run; storeError: string | null }
  | { type: 'study'; study: StudyProgress }
  /** This process or another wrote to the archive: lists and open runs may be out of date. */
  | { type: 'changed' }
