import type { Vector } from '../../algebra/vector.ts'

/** With errors no larger than this, relative to the states, an estimate that is linear in them is trusted by itself. */
export const LINEAR = 0.01

/** A goal's adjoint along the last level, and the error that each block may add to that goal. */
export interface GoalWeights {
  allowance: number
  /** At the ends of links, in order of time. */
  samples: { index: number; weights: Vector }[]
}

/** What a pass aims for. */
export interface Aim {
  /** The degree of its blocks; 0 if it takes none. */
  degree: number
  /** The relative error of a block, and of a step within a period. */
  macro: number
  micro: number
  /** The relative error that Newton's method may leave in a block. */
  newton: number
  /** A state that dies away is still judged by this share of its largest size. */
  memory: number
  /** Whether the states are wanted inside blocks too, and not only at their ends. */
  everywhere: boolean
  /** No block is taken before this period. */
  singlesUntil: number
  /** A ringing is marched up to this period, within the resolve limit, before it may be left behind. */
  ringsUntil: number
  goals: GoalWeights[]
}
