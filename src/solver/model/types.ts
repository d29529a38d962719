import type { GoalKind, Overrides, PeriodSource } from '../types.ts'

export interface ReadOptions extends Overrides {
  /** For a use that needs no goal: the model may have none, and those that do not suit its horizon are left out. */
  goalOptional?: boolean
  /** Expressions in the model's names, to be read with it. */
  expressions?: string[]
}

/** A stretch of the model text. Lines and columns count from 1. */
export interface Span {
  line: number
  column: number
  length: number
}

export type Operator =
  | 'add'
  | 'sub'
  | 'mul'
  | 'div'
  | 'pow'
  | 'neg'
  | 'lt'
  | 'le'
  | 'gt'
  | 'ge'
  | 'eq'
  | 'ne'
  | 'and'
  | 'or'
  | 'not'
  | 'if'
  | 'sin'
  | 'cos'
  | 'tan'
  | 'asin'
  | 'acos'
  | 'atan'
  | 'atan2'
  | 'sinh'
  | 'cosh'
  | 'tanh'
  | 'exp'
  | 'log'
  | 'log10'
  | 'sqrt'
  | 'abs'
  | 'sign'
  | 'min'
  | 'max'
  | 'floor'
  | 'mod'
  | 'heav'
  | 'asinh'
  | 'acosh'
  | 'atanh'
  | 'erf'
  | 'lgamma'
  | 'ceil'
  | 'round'
  | 'log2'
  | 'expm1'
  | 'log1p'
  // The rest have no name in the language. `algebra/special.ts` defines them.
  | 'entry'
  | 'polygamma'
  | 'bernoulli'
  | 'logPower'

/**
 * An expression with all names resolved and the user's definitions expanded. A named expression is one
 * object wherever it is used, so this is a graph: walk it with a memo. `min`, `max`, `and` and `or` take
 * two arguments. Conditions are 1 or 0, and any value but 0 is true.
 */
export type Expr =
  | { op: 'number'; value: number }
  | { op: 'time' }
  | { op: 'slow' | 'fast' | 'constant'; index: number }
  | { op: Operator; args: Expr[]; at: Span }

/** A parameter, the period or the horizon. */
export interface Constant {
  name: string
  /** Uses only numbers and constants of a lower index. An override makes it a number. */
  definition: Expr
  /** Infinity for `horizon = inf`, and otherwise finite. */
  value: number
  /** An array's size or an index depends on it, so the goals have no derivative with respect to it. */
  discrete: boolean
}

export interface State {
  /** As the user would write it: `u`, `u[3]`, or `u'` for the velocity of a second-order state. */
  name: string
  /** Uses only numbers and constants. */
  start: Expr
  rate: Expr
  /** Declared by `state`, as neither slow nor fast. */
  undivided: boolean
  /** The state's equation. */
  at: Span
}

/** Exactly one of `phase` and `condition` is set. */
export interface Jump {
  /** The list of the model that `state` is an index into. */
  target: 'slow' | 'fast'
  state: number
  /** What is added to the state: `to E` adds E less the state. */
  amount: Expr
  /** Whether it is written with `to`. */
  replaces: boolean
  /** The time of the first jump, which may exceed the period. Uses only numbers and constants, and is at least 0. */
  phase: Expr | null
  /** Comparisons, joined by `and`, `or` and `not`. The jump comes whenever this turns true. */
  condition: Expr | null
  at: Span
}

export interface Goal {
  name: string | null
  kind: GoalKind
  /** For `time`, the goal is reached when this is ≥ 0. */
  expression: Expr
  /** The whole goal less its name, as in `final(y)` or `max(u) over last period`. */
  text: string
  /** The whole run, its last period, or constants with 0 ≤ from < to ≤ horizon. */
  window: null | 'last' | { from: Expr; to: Expr }
}

/** A model that has passed every check of its text, with overrides applied. */
export interface Model {
  title: string | null
  constants: Constant[]
  /** Indices into `constants`; every other constant is a parameter. */
  periodIndex: number
  horizonIndex: number
  /** A period that is `found` is defined by the parameters. With `none` it is defined as the horizon. */
  periodSource: PeriodSource
  /** Either list may be empty, but not both. The undivided states are the last of `fast`. */
  slow: State[]
  fast: State[]
  jumps: Jump[]
  /** Empty only under `goalOptional`. */
  goals: Goal[]
  /** The first of `goals`, or `final(0)` if there is none. */
  goal: Goal
  /** Those of `ReadOptions.expressions`. */
  expressions: Expr[]
  startOnOrbit: boolean
  reference: number | null
}
