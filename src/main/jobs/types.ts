import type { JobEvent, QueueState, RunOutcome, StudyProgress } from '../../shared/activity.ts'
import type { Axis, AxisValue, RunRequest, Shard, StudyKind } from '../../shared/records.ts'
import type { CheckReport, Overrides, SolveOptions } from '../../solver/types.ts'

export interface PlannedPoint {
  label: string
  /** One for each axis. */
  values: AxisValue[]
  /** Unless its options name it, the run is called after the study and the label. */
  request: RunRequest
}

/** A study before it is run. Equal plans are one study, in whichever archive they run. */
export interface StudyPlan {
  /** Only for carrying on a stored study, which may have been renamed. */
  id?: string
  kind: StudyKind
  name: string
  axes: Axis[]
  /** What the points of a sweep share. */
  shared?: { modelName: string; modelText: string; options: SolveOptions }
  points: PlannedPoint[]
}

/** Which points to run. The others stay in the study, without a run. */
export interface StudySelection {
  shard?: Shard
  skip?: number[]
}

export interface StudyOutcome {
  progress: StudyProgress
  /** Of the selected points that have a run, found or new, in the order of the plan. */
  runs: RunOutcome[]
}

export interface Started<Outcome> {
  id: string
  /** Never rejects. */
  done: Promise<Outcome>
}

/** The queue of one process. A request that cannot be run throws a `RequestError` and stores nothing. */
export interface Jobs {
  submit(request: RunRequest): Promise<Started<RunOutcome>>
  /** Runs the points that have no finished run yet. Single runs go ahead of those still waiting. */
  startStudy(plan: StudyPlan, selection?: StudySelection): Started<StudyOutcome>
  /** Stops a run or a study, of this process or another. False if it was not under way. */
  cancel(id: string): boolean
  /** Checks a model in a worker of its own. An aborted preview rejects. */
  preview(modelText: string, overrides?: Overrides, signal?: AbortSignal): Promise<CheckReport>
  state(): QueueState
  /** Whether this process has runs under way. */
  busy(): boolean
  /** Gives the way to stop listening. */
  subscribe(listener: (event: JobEvent) => void): () => void
  /** Cancels what is under way, waits until that is stored, and ends the workers. The archive stays open. */
  close(): Promise<void>
}

export interface JobsOptions {
  /** One for each core, as far as memory allows, unless given. */
  threads?: number
  /** The heap of each worker, in MB. */
  memoryLimit?: number
}
