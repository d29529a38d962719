/** What the archive keeps. Plain data that survives JSON; times are ISO 8601, in UTC. */
import type { Level, Run, RunStatus, SolveOptions } from '../solver/types.ts'

/** All that is needed to make a run. */
export interface RunRequest {
  modelText: string
  /** The file's name without `.model`. It names a model that has no title. */
  fileName?: string
  options?: SolveOptions
  tags?: string[]
  /** The id of the run that this one repeats. */
  rerunOf?: string
}

/** A run without its levels and its model's text: one line of the run table. */
export interface RunRow extends Omit<Run, 'levels'> {
  id: string
  /** Counts the runs of one archive from 1. It never changes there, and does not travel with an export. */
  number: number
  /** The model's title, else its file's name. */
  modelName: string
  /** The SHA-256 of the model's text. */
  modelHash: string
  /** As they were asked for, without defaults and without `name`. */
  options: SolveOptions
  levelCount: number
  /** The cumulative effort of the last level. */
  effort: number | null
  tags: string[]
  starred: boolean
  notes: string
  createdAt: string
  startedAt: string | null
  finishedAt: string | null
  /** Set while the run is in the bin. */
  deletedAt: string | null
  /** What computed it. `platform` is as in `linux-x64`. */
  versions: { twoscale: string; node: string; platform: string }
  rerunOf: string | null
  /** The run whose result was chosen as this one's reference. */
  referenceId: string | null
  study: { id: string; point: number } | null
}

export interface StoredRun extends RunRow {
  modelText: string
  levels: Level[]
  /** Whether the run failed on its way and left its solution up to that time. */
  hasPartial: boolean
  /** The time up to which any period can be marched again. Only a run that has stored an envelope has it. */
  reach?: number
  /** With it: the states that are declared as neither slow nor fast, and turned out to be slow. */
  drifting?: string[]
}

export interface RunEdit {
  name?: string
  notes?: string
  starred?: boolean
  referenceId?: string | null
  /** Replaces all tags, before `addTags` and `removeTags` apply. */
  tags?: string[]
  addTags?: string[]
  removeTags?: string[]
}

export const RUN_SORT_COLUMNS = [
  'createdAt',
  'name',
  'modelName',
  'status',
  'method',
  'result',
  'errorBar',
  'seconds',
  'levelCount',
  'effort',
  'starred',
] as const

export type RunSortKey = (typeof RUN_SORT_COLUMNS)[number] | `parameter:${string}` | `goal:${string}`

export function isRunSortKey(key: string): key is RunSortKey {
  return /^(?:parameter|goal):/.test(key) || RUN_SORT_COLUMNS.some((column) => column === key)
}

export const RUN_METHODS = ['envelope', 'adaptive', 'uniform', 'resolved'] as const

/** Those that a stored run can have. */
export const RUN_STATUSES = [
  'queued',
  'running',
  'converged',
  'completed',
  'unconverged',
  'failed',
  'cancelled',
  'interrupted',
] as const

/** A run must pass every filter given. A list lets through a run that matches any of its entries. */
export interface RunFilter {
  /** Each word must occur, in any case, in the name, model name, notes or a tag, or begin the id. */
  search?: string
  models?: string[]
  statuses?: (typeof RUN_STATUSES)[number][]
  methods?: Run['method'][]
  tags?: string[]
  starred?: boolean
  /** Both ends count. A run without the parameter is left out. */
  parameters?: { name: string; min?: number; max?: number }[]
  studyId?: string
  /** Look in the bin instead. */
  bin?: boolean
}

export interface RunQuery extends RunFilter {
  /** Newest first unless given. Runs without a value come last in either direction. */
  sort?: { key: RunSortKey; descending?: boolean }
  offset?: number
  /** All rows unless given. */
  limit?: number
}

export interface RunPage {
  rows: RunRow[]
  /** How many runs pass the filter, on all pages. */
  total: number
}

/** What the table's filters and columns can offer. */
export interface RunFacets {
  models: string[]
  tags: string[]
  parameters: string[]
  /** Each goal's name, or else its text. */
  goals: string[]
  runs: number
  binned: number
}

/** Only the options `method` and `weights` have words for values. */
export type AxisValue = number | string

export interface Axis {
  kind: 'parameter' | 'option'
  /** An option has its name in `SolveOptions`, such as `macroStep`. */
  name: string
  values: AxisValue[]
  /** Set where the values were asked for as a logarithmic range. */
  log?: boolean
}

/** Shard `index` of `count` runs the points whose number leaves that remainder. */
export interface Shard {
  index: number
  count: number
}

export interface SweepRequest extends Omit<RunRequest, 'rerunOf'> {
  /** Names the study and begins each run's name. */
  name?: string
  /** The last axis changes fastest. */
  axes: Axis[]
}

export type StudyKind = 'sweep' | 'reproduction'

export interface StudyRow {
  /** Derived from the study's definition, so that its repeats and shards share it. */
  id: string
  kind: StudyKind
  name: string
  notes: string
  /** Null where the points have models of their own. */
  modelName: string | null
  /** Empty unless the study is a sweep. */
  axes: Axis[]
  createdAt: string
  deletedAt: string | null
  /** `points` is the sum of the others. `failed` counts unconverged runs too, `missing` cancelled and interrupted ones. */
  counts: { points: number; succeeded: number; failed: number; active: number; missing: number }
}

export interface StudyPoint {
  /** From 0. */
  index: number
  /** As in `damping=0.6, eps=0.001`. */
  label: string
  /** One for each axis. */
  values: AxisValue[]
  /** Null until the point has been run. */
  run: RunRow | null
}

export interface Study extends StudyRow {
  /** What the points of a sweep share. */
  modelText: string | null
  options: SolveOptions
  points: StudyPoint[]
}

export interface Comparison {
  id: string
  name: string
  notes: string
  runIds: string[]
  createdAt: string
}

/** What deleting some runs touches. */
export interface Dependents {
  runs: number
  /** Those of the runs that are queued or running. */
  active: number
  /** The names of the studies in the bin that have no other runs. */
  studies: string[]
  comparisons: { name: string; taken: number; size: number }[]
  /** The names of the other runs that have one of them as their reference. */
  referrers: string[]
}

export interface ExportSummary {
  runs: number
  studies: number
  comparisons: number
}

/** The counts are of what was added. */
export interface ImportSummary extends ExportSummary {
  /** Runs that were here, cut short, and that the file had finished. */
  updated: number
  /** Runs that were here already. */
  skipped: number
  /** Those of the file's runs, added or not, that lie in the bin here. */
  binned: number
}

export interface Example {
  /** The file's name without `.model`, as the command line takes it. */
  name: string
  title: string
  description: string
  text: string
}

export function isActive(status: RunStatus): boolean {
  return status === 'queued' || status === 'running'
}

export function isSuccess(status: RunStatus): boolean {
  return status === 'converged' || status === 'completed'
}

/** Whether the solver came to an end of its own, so that running it again would give the same. */
export function isSettled(status: RunStatus): boolean {
  return isSuccess(status) || status === 'unconverged' || status === 'failed'
}

/** The best value that a level gives. */
export function resultOf(level: Level): number {
  return level.value + (level.estimate?.total ?? 0)
}

/** The request that makes a run again. */
export function rerunRequest(run: StoredRun): RunRequest {
  const options = { ...run.options, name: run.name }
  return { modelText: run.modelText, fileName: run.modelName, options, tags: run.tags, rerunOf: run.id }
}
