import type { GoalKind } from '../types.ts'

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
  value: number
}

export interface State {
  /** As the user would write it: `u`, or `u'` for the velocity of a second-order state. */
  name: string
  /** Uses only numbers and constants. */
  start: Expr
  rate: Expr
  /** The state's equation. */
  at: Span
}

export interface Jump {
  /** Index into `Model.fast`. */
  state: number
  amount: Expr
  /** Uses only numbers and constants; 0 ≤ phase < period. */
  phase: Expr
  at: Span
}

export interface Goal {
  kind: GoalKind
  /** For `time`, the goal is reached when this is ≥ 0. For `time` and `final` it uses no fast state and no `t`. */
  expression: Expr
  /** The whole goal, as in `final(y)`. */
  text: string
}

/** A model that has passed every check of its text, with overrides applied. */
export interface Model {
  title: string | null
  constants: Constant[]
  /** Indices into `constants`; every other constant is a parameter. */
  periodIndex: number
  horizonIndex: number
  /** Either list may be empty, but not both. */
  slow: State[]
  fast: State[]
  jumps: Jump[]
  goal: Goal
  startOnOrbit: boolean
  reference: number | null
}
