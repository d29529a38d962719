import { absoluteDot, dot, EPSILON, type Vector } from '../../algebra/vector.ts'
import { type Errors, smoothnessFloor } from './errors.ts'
import type { Passage } from './passage.ts'
import type { StageSystem } from './stage-system.ts'

/** A state that a block forgets may be off by this many times what a lasting one may. */
const FORGOTTEN = 30
/** The polynomial of a block follows every state to this share of its size, so that the checks along it mean something. */
const COARSEST_PATH = 1e-3
/** No error is asked to be less than this many times what rounding can do. */
const NOISE_MARGIN = 8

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
  goals: GoalWeights[]
}

/** A block's errors, each over what is allowed. */
export interface Verdict {
  macro: number
  micro: number
  path: number
}

/** Measures one block's errors: against the states' sizes and, after a first level, against the goals' weights. */
export class Gauge {
  readonly sizes: Vector
  /** By state: the error that is allowed. */
  readonly allowed: Vector
  readonly pathTolerance: number
  private readonly noise: Vector
  private readonly weights: { weights: Vector; allowance: number }[]
  private readonly last: boolean
  private readonly tolerance: number

  /** The block takes `count` steps like `before`, and ends at the period `end`. The `last` has no other to forget its errors. */
  constructor(aim: Aim, sizes: Vector, before: Passage, count: number, end: number, last: boolean) {
    this.sizes = sizes.slice()
    this.tolerance = aim.macro
    this.last = last
    this.allowed = sizes.map((size, k) => aim.macro * size + NOISE_MARGIN * before.noise[k])
    this.noise = before.noise.map(
      (noise, k) => NOISE_MARGIN * (EPSILON * before.peaks[k] + count * (noise + EPSILON * before.travel[k])),
    )
    this.pathTolerance = aim.everywhere
      ? Math.min(COARSEST_PATH, aim.macro)
      : Math.min(COARSEST_PATH, Math.sqrt(aim.macro))
    this.weights = aim.goals.flatMap(({ samples, allowance }) => {
      const next = samples.findIndex(({ index }) => index >= end)
      return (next < 0 ? [] : samples.slice(Math.max(0, next - 1), next + 1)).map(({ weights }) => ({
        weights,
        allowance: allowance + absoluteDot(weights, this.noise),
      }))
    })
  }

  /** Lets the sizes that the states reach within the block count. */
  include(start: Vector, stages: Vector): void {
    const { sizes, allowed } = this
    stages.forEach((gain, p) => {
      const k = p % sizes.length
      const growth = Math.abs(start[k] + gain) - sizes[k]
      if (!(growth > 0)) return
      sizes[k] += growth
      allowed[k] += this.tolerance * growth
    })
  }

  /** Of a change of the stages, or of one state vector, relative to the states' sizes. */
  relative(change: Vector): number {
    const { sizes, noise } = this
    let largest = 0
    for (let p = 0; p < change.length; p++) {
      const k = p % sizes.length
      largest = Math.max(largest, Math.abs(change[p]) / (sizes[k] + noise[k] / this.pathTolerance))
    }
    return largest
  }

  /** Of an error at the block's end. Only what lasts counts in full. */
  size(error: Vector, system: StageSystem): number {
    const lasting = this.last ? error : system.carryRoughly(error)
    let largest = 0
    for (let k = 0; k < error.length; k++)
      largest = Math.max(
        largest,
        Math.max(Math.abs(lasting[k]), Math.abs(error[k]) / FORGOTTEN) / (this.allowed[k] + this.noise[k]),
      )
    for (const { weights, allowance } of this.weights)
      largest = Math.max(largest, Math.abs(dot(weights, error)) / allowance || 0)
    return largest
  }

  judge(errors: Errors, system: StageSystem): Verdict {
    const { coefficients } = errors
    const lasting = coefficients.map((each) => system.carryRoughly(each))
    let floor = 0
    for (let k = 0; k < this.sizes.length; k++)
      floor = Math.max(
        floor,
        smoothnessFloor(
          errors,
          lasting.map((each) => each[k]),
        ) /
          (this.allowed[k] + this.noise[k]),
      )
    for (const { weights, allowance } of this.weights)
      floor = Math.max(
        floor,
        smoothnessFloor(
          errors,
          coefficients.map((each) => dot(weights, each)),
        ) / allowance || 0,
      )
    const [highest, next] = coefficients.map((each) => this.relative(each))
    return {
      macro: Math.max(floor, ...[errors.macro, ...errors.doubts].map((error) => this.size(error, system))),
      micro: this.size(errors.micro, system),
      path: Math.max(highest, 0.1 * next) / this.pathTolerance,
    }
  }
}
