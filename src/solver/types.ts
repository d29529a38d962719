/** What the solver takes and gives. Everything here is plain data that survives JSON and a worker message. */

export type Method = 'auto' | 'envelope' | 'adaptive' | 'uniform' | 'resolved'
export type Weights = 'local' | 'patch'
export type GoalKind = 'final' | 'integral' | 'mean' | 'time' | 'max' | 'min'
export type PeriodSource = 'given' | 'found' | 'none'

export type RunStatus =
  'queued' | 'running' | 'converged' | 'completed' | 'unconverged' | 'failed' | 'cancelled' | 'interrupted' | 'invalid'

export type DiagnosticCode =
  | 'syntax'
  | 'unknown-name'
  | 'invalid-model'
  | 'invalid-option'
  | 'too-large'
  | 'not-periodic'
  | 'no-periodic-orbit'
  | 'unstable-orbit'
  | 'tipping'
  | 'weak-separation'
  | 'blow-up'
  | 'not-finite'
  | 'goal-not-reached'
  | 'unsupported'
  | 'limit-reached'
  | 'converted'
  | 'internal'

export interface Diagnostic {
  severity: 'error' | 'warning'
  code: DiagnosticCode
  /** The cause, in the model's own names, and what to try. */
  message: string
  /** Where in the model text, counted from 1, and over how many characters. */
  line?: number
  column?: number
  length?: number
  /** The model time at which the trouble starts. */
  time?: number
}

export interface ConvertOptions {
  /** Its ending names the format. Without one, XML and Myokit files are known by how they begin. */
  fileName?: string
}

export interface Conversion {
  /** The model text; null after an error. */
  text: string | null
  /** Their lines are those of the file that was converted. */
  diagnostics: Diagnostic[]
}

/** Changes to a model that leave its text alone. */
export interface Overrides {
  /** New values for parameters, `period` or `horizon`. */
  set?: Record<string, number>
  /** Replaces all goals, as in `mean(u^2)`. */
  goal?: string
  /** Further goals, as in `peak = max(u)`. */
  addGoals?: string[]
}

export interface SolveOptions extends Overrides {
  /** The target is `errorBar ≤ atol + rtol·|result|`. With neither, `rtol` is 1e-5; with one, the other is 0. */
  rtol?: number
  atol?: number
  method?: Method
  /** Polynomial degree on both scales, 1 to 8. */
  degree?: number
  /** The first mesh, in the model's time unit. */
  macroStep?: number
  microStep?: number
  /** Run exactly this many levels, whatever the target. */
  levels?: number
  weights?: Weights
  /** A step is refined when its indicator exceeds `beta` times the mean. */
  beta?: number
  periodicTol?: number
  /** Seconds of wall time. */
  timeLimit?: number
  /** The most evaluations that `auto` may spend on resolving every period. */
  resolveLimit?: number
  sensitivities?: boolean
  /** The run's name; the model's title otherwise. */
  name?: string
}

/** A model's names and constants, with overrides applied. */
export interface ModelSummary {
  title: string | null
  slow: string[]
  /** A second-order state `u` is listed as `u` and `u'`. */
  fast: string[]
  /** `slow`, then `fast`, then those declared by `state`. A run of version 0.1 lacks it. */
  states?: string[]
  /** The horizon, where there is no period. */
  period: number
  /** A run of version 0.1 lacks it; its period was given. */
  periodSource?: PeriodSource
  /** For `horizon = inf`, the time reached, which is 0 before a run. */
  horizon: number
  /** Set for `horizon = inf`. */
  untilSettled?: true
  /** `text` is the whole goal, as in `final(y)`. */
  goal: { kind: GoalKind; text: string }
  reference: number | null
}

/** Signed estimates of the true value minus a level's `value`. */
export interface Estimate {
  /** η_EG: from the macro steps. Zero in a resolved run. */
  macro: number
  /** η_EF + η_EF′: from the micro steps. A resolved run has all of its estimate here. */
  micro: number
  /** η_EF′ alone. */
  microAdjoint: number
  /** `layer + drift + ripple`. */
  averaging: number
  layer: number
  drift: number
  ripple: number
  total: number
  /** The sum of |macro| + |micro| indicators over all steps. */
  absolute: number
}

/** The non-negative parts that add up to an error bar. */
export interface Budget {
  macro: number
  micro: number
  /** What the averaging correction leaves. */
  averaging: number
  /** Newton and periodicity tolerances, and rounding. */
  rounding: number
}

export interface Level {
  /** A level of `auto` that crossed no block is `resolved`. */
  method: Exclude<Method, 'auto'>
  degree: number
  macroSteps: number
  /** The paper's measure: the sum over macro steps of 1 + micro steps a period. Steps, in a resolved run. */
  effort: number
  cumulativeEffort: number
  /** The goal of the discrete solution. */
  value: number
  /** Null for a resolved run of one level, which is a single pass. */
  estimate: Estimate | null
  /** The bar of `value + estimate.total`. */
  errorBar: number | null
  /** Steps whose |macro| + |micro| exceeds this are marked. Null where nothing is marked by size. */
  threshold: number | null
}

export interface Work {
  microSteps: number
  evaluations: number
  /** How many times a period was marched. A run of version 0.1 lacks it. */
  periods?: number
}

/** One of a model's goals, and its answer. */
export interface GoalResult {
  name: string | null
  text: string
  result: number | null
  errorBar: number | null
  sensitivities?: Record<string, number>
}

export interface Run {
  id: string | null
  name: string
  status: RunStatus
  /** What gave the result. */
  method: Exclude<Method, 'auto'>
  /** Null when the model could not be read. */
  model: ModelSummary | null
  parameters: Record<string, number>
  result: number | null
  errorBar: number | null
  budget: Budget | null
  /** Every goal. The run's own result, bar, budget and levels are the first one's. A run of version 0.1 lacks it. */
  goals?: GoalResult[]
  levels: Level[]
  work: Work
  seconds: number
  /** The goal's derivative with respect to each parameter; parameters defined from it follow it. */
  sensitivities?: Record<string, number>
  /** Version 0.1 used differences in a resolved run, and its adjoint was that of the averaged problem. */
  sensitivityMethod?: 'adjoint' | 'finite-differences'
  diagnostics: Diagnostic[]
}

export interface StepRecord {
  /** In an envelope or resolved run: a block, or single periods that were all marched. */
  kind?: 'block' | 'periods'
  start: number
  end: number
  /** The nodes of the step's micro mesh over one period, from 0 to the period. */
  microNodes: number[]
  /** Signed indicators: η_EG, η_EF + η_EF′, η_EF′ alone, and the step's share of the averaging estimate. */
  macro: number
  micro: number
  microAdjoint: number
  averaging: number
  /** What the method chose to refine in this step. */
  marked: 'macro' | 'micro' | 'both' | null
}

export interface PathPoint {
  time: number
  /** A node of the macro mesh, as opposed to a point inside a step. */
  node: boolean
  /** In the order of `ModelSummary.slow`, followed by the states that are declared by `state`. */
  slow: number[]
  /** The derivative of the goal with respect to each slow state; null in an unfinished pass, or one of fixed steps. */
  adjoint: number[] | null
  /** The largest modulus of a Floquet multiplier, where it was computed. */
  multiplier: number | null
}

/** The fast states over one period. */
export interface OrbitRecord {
  /** The model time at which it was taken. */
  time: number
  /** From 0 to the period. A phase repeats where a state jumps. */
  phases: number[]
  /** `fast[state][phase]`, in the order of `ModelSummary.fast`, followed by the states that are declared by `state`. */
  fast: number[][]
}

/** All that is needed to plot a level. A level of fixed steps through every period has no `steps`. */
export interface LevelDetail {
  steps: StepRecord[]
  path: PathPoint[]
  /** At most a few dozen, spread over the horizon. The archive keeps none beside an envelope. */
  orbits: OrbitRecord[]
  /** From the envelope method. The archive keeps that of a run's latest level, and gives it out apart. */
  envelope?: Envelope
}

/** A block, or single periods in a row. Its vectors are by state, in the order of `ModelSummary.states`. */
export interface EnvelopeLink {
  /** The index of its first period, and of the first one after it. */
  from: number
  to: number
  start: number[]
  /** Estimated errors of the states, signed, whose effects add up in size. Single periods have that at their start. */
  errors: number[][]
  /** What the error of a step is compared with. */
  scale: number[]
  /** A polynomial that is 0 at `from` and has the `gains` at the fractions `nodes`. It holds at every `stride`th period. */
  block?: { stride: number; nodes: number[]; gains: number[][] }
}

/** All that is needed, besides the model, to march any period of a run again. */
export interface Envelope {
  /** Of a step within a period. */
  tolerance: number
  /** The degree of stiff steps. */
  degree: number
  /** The phase at which the last period ends, unless trouble ends it earlier. */
  lastPhase: number
  /** The time of that end. */
  reach: number
  /** Of the states that are declared as neither slow nor fast, those that turned out to be slow. */
  drifting: string[]
  links: EnvelopeLink[]
}

export interface Progress {
  /** The level being computed, from 1. */
  level: number
  method: Exclude<Method, 'auto'>
  /** How much of the horizon this level has covered, 0 to 1. */
  fraction: number
}

export interface SolveHooks {
  /** Called for each finished level, in order. */
  onLevel?: (level: Level, detail: LevelDetail) => void
  /** Called at most once, when a run fails on its way, with the solution up to that time. */
  onPartial?: (detail: LevelDetail) => void
  /** Called at most ten times a second. */
  onProgress?: (progress: Progress) => void
  /** Polled often. Once it returns true the run ends as `cancelled`, with its finished levels. */
  shouldStop?: () => boolean
}

export interface Separation {
  /** τ: how long the fast states take to settle, and at least a period. */
  relaxationTime: number
  /** 1/r: how long the slow dynamics take to change, and at most the horizon. */
  slowTime: number
  /** δ = τ·r. Averaging leaves a relative error of the order of δ². */
  ratio: number
  verdict: 'strong' | 'moderate' | 'weak' | 'none'
  /** The verdict in a sentence or two. */
  message: string
}

/** The times in which small disturbances of the motion change by a factor e. Null where none does. */
export interface TimeScales {
  /** The model time at which they were taken. */
  time: number
  /** Of those that die away. Where there is a period, none is less than it. */
  shortestDecay: number | null
  longestDecay: number | null
  /** The shortest, of those that grow. */
  growth: number | null
  /** How many hardly change within the horizon, as with a conserved quantity or a steady drift. */
  lasting: number
  message: string
}

/** What the start of a rough run shows. */
export interface Skipping {
  /** `unknown` if no block had been crossed when the work allowed for a check ran out. */
  verdict: 'yes' | 'no' | 'unknown'
  message: string
}

/** What `check` finds near t = 0. The later fields are null or empty where they do not apply, or an earlier step fails. */
export interface CheckReport {
  /** `invalid` is a model that cannot be solved as written; `failed` is one with no stable orbit at the start, or that breaks down there. */
  status: 'ok' | 'failed' | 'invalid'
  diagnostics: Diagnostic[]
  model: ModelSummary | null
  parameters: Record<string, number>
  goals: Pick<GoalResult, 'name' | 'text'>[]
  /** With the slow states frozen at their start, where `separation` is given; else an early period of the motion itself. */
  orbit: OrbitRecord | null
  /** Of that orbit, largest first; only the leading ones of a large system. */
  multipliers: { re: number; im: number; modulus: number }[]
  /** For a model that the paper's methods can take. */
  separation: Separation | null
  timeScales: TimeScales | null
  skipping: Skipping | null
  /** How the states could be declared, for the paper's methods and `start = orbit`. */
  division: { slow: string[]; fast: string[] } | null
}

export interface TraceOptions extends Pick<SolveOptions, 'set' | 'rtol' | 'atol' | 'timeLimit' | 'resolveLimit'> {
  /** Expressions in the model's names; every state, if there are none. */
  of?: string[]
  /** The first and the last time: 0 and the horizon, unless given. The model's own `horizon` keeps its value. */
  from?: number
  to?: number
  points?: number
  /** Gives this statistic of the period that holds each time, in place of the value at it. */
  each?: 'min' | 'max' | 'mean'
}

export interface Trace {
  time: number[]
  /** In the order asked. `errors` says how far each value may be off. */
  series: { name: string; values: number[]; errors: number[] }[]
  diagnostics: Diagnostic[]
}

/** What is to be seen of a stored run. */
export interface Look {
  /** Expressions in the model's names. */
  of: string[]
  /** A stretch of time; or the period with this index, whose times are then phases. */
  over: { from: number; to: number } | { period: number }
  /** Across how many places it is drawn. */
  columns: number
  /** For the many elements of an array: their extremes are not searched for. */
  meansOnly?: boolean
}

export interface SightSeries {
  name: string
  /** The waveform; from afar, the mean of whole periods. Null where there is none. */
  values: (number | null)[]
  errors: (number | null)[]
  /** From afar: the extremes of all the periods that a time stands for. */
  lows?: (number | null)[]
  highs?: (number | null)[]
}

/** The answer to a `Look`. */
export interface Sight {
  kind: 'periods' | 'waveform'
  /** False while periods remain to be marched. The same look then gives more. */
  complete: boolean
  /** In a waveform, a time repeats at an event. */
  time: number[]
  /** Without those that the model cannot read. */
  series: SightSeries[]
  /** From afar, only those of periods whose events differ from the period before. */
  events: { time: number; kind: 'jump' | 'switch' | 'change' }[]
  /** Where the run itself marched every period. */
  marched: [from: number, to: number][]
  windows: { goal: string; from: number; to: number }[]
  /** Why an expression is missing, or why the sight stops short. */
  problems: string[]
}
