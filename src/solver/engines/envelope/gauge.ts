import { absoluteDot, dot, EPSILON, raisePeaks, type Vector } from '../../algebra/vector.ts'
import { conserve, type Invariant } from '../../compile/invariants.ts'
import type { Aim } from './aim.ts'
import { type Errors, smoothnessFloor } from './errors.ts'
import type { Passage } from './passage.ts'
import type { Magnitudes } from './magnitudes.ts'
import type { StageSystem } from './stage-system.ts'

/** A state that a block forgets may be off by this many times what a lasting one may. */
const FORGOTTEN = 30
/** The polynomial of a block follows every state to this share of its size, so that the checks along it mean something. */
const COARSEST_PATH = 1e-3
/** What is no more than this many times the effect of rounding is not counted as error: no shorter block would mend it. */
const NOISE_MARGIN = 8

/** A block's errors, each over what is allowed. */
export interface Verdict {
  macro: number
  micro: number
  path: number
}

/** Measures one block's errors: against the states' sizes and, after a first level, against the goals' weights. */
export class Gauge {
  readonly sizes: Vector
  /** By state: the error that is allowed, and what rounding does over the block. */
  readonly allowed: Vector
  private readonly noise: Vector
  readonly pathTolerance: number
  private readonly known: Vector
  private readonly prospects: Vector
  private readonly before: Passage
  private readonly tolerance: number
  private readonly weights: { weights: Vector; allowance: number }[]
  private readonly last: boolean

  /** The block takes `count` steps like `before`, and ends at the period `end`. The `last` has no other to forget its errors. */
  constructor(aim: Aim, known: Magnitudes, before: Passage, count: number, end: number, last: boolean) {
    const length = count * before.tapes.length
    this.known = known.size.map((size, k) => Math.max(size, known.ofSum(k, before.travel[k]) * count))
    ;[this.sizes, this.allowed, this.noise] = [0, 1, 2].map(() => known.size.slice())
    this.prospects = known.prospects(end - length).map((periods) => periods / length)
    this.before = before
    this.tolerance = aim.macro
    this.last = last
    this.pathTolerance = Math.min(COARSEST_PATH, aim.everywhere ? aim.macro : Math.sqrt(aim.macro))
    this.weights = aim.goals.flatMap(({ samples, allowance }) => {
      const next = samples.findIndex(({ index }) => index >= end)
      return (next < 0 ? [] : samples.slice(Math.max(0, next - 1), next + 1)).map(({ weights }) => ({
        weights,
        allowance,
      }))
    })
  }

  /** Rounding adds up over the block in the directions that last, as a source of either sign in every period would. */
  calibrate(system: StageSystem, invariants: Invariant[]): void {
    const { noise, before } = this
    const sources = before.noise.map((each, k) => each + EPSILON * before.travel[k])
    noise.set(sources.map((source, k) => source + EPSILON * before.peaks[k]))
    for (const turn of [0, 2])
      raisePeaks(
        noise,
        system.respondRoughly(
          conserve(
            invariants,
            sources.map((source, k) => source * Math.cos(turn * k * k)),
          ),
        ),
      )
    for (let k = 0; k < noise.length; k++) noise[k] *= NOISE_MARGIN
  }

  /** Lets the sizes that the states reach within the block count. */
  include(start: Vector, stages: Vector): void {
    const { sizes, allowed } = this
    sizes.set(this.known)
    for (let k = 0; k < sizes.length; k++) {
      for (let p = k; p < stages.length; p += sizes.length)
        sizes[k] = Math.max(sizes[k], Math.abs(start[k] + stages[p]), this.prospects[k] * Math.abs(stages[p]))
      allowed[k] = this.tolerance * sizes[k] + NOISE_MARGIN * this.before.noise[k]
    }
  }

  /** Of a change of the stages, or of one state vector, relative to the states' sizes. */
  relative(change: Vector): number {
    const { sizes, noise } = this
    let largest = 0
    for (let k = 0; k < sizes.length; k++)
      for (let p = k; p < change.length; p += sizes.length)
        largest = Math.max(largest, (Math.abs(change[p]) - noise[k]) / sizes[k])
    return largest
  }

  /** Of an error at the block's end. Only what lasts counts in full. */
  size(error: Vector, system: StageSystem): number {
    const lasting = this.last ? error : system.carryRoughly(error)
    return this.worst(
      (k) => Math.max(Math.abs(lasting[k]), Math.abs(error[k]) / FORGOTTEN),
      (weights) => Math.abs(dot(weights, error)),
    )
  }

  judge(errors: Errors, system: StageSystem): Verdict {
    const { coefficients, defects } = errors
    const [lasting, lastingDefects] = [coefficients, defects].map((all) => all.map((each) => system.carryRoughly(each)))
    const floor = this.worst(
      (k) =>
        smoothnessFloor(
          errors,
          lasting.map((each) => each[k]),
          lastingDefects.map((each) => each[k]),
        ),
      (weights) =>
        smoothnessFloor(
          errors,
          coefficients.map((each) => dot(weights, each)),
          defects.map((each) => dot(weights, each)),
        ),
    )
    const [highest, next] = coefficients.map((each) => this.relative(each))
    return {
      macro: Math.max(floor, ...[errors.macro, ...errors.doubts].map((error) => this.size(error, system))),
      micro: this.size(errors.micro, system),
      path: Math.max(highest, 0.1 * next) / this.pathTolerance,
    }
  }

  private worst(ofState: (k: number) => number, ofGoal: (weights: Vector) => number): number {
    const { allowed, noise } = this
    let largest = 0
    for (let k = 0; k < allowed.length; k++) largest = Math.max(largest, (ofState(k) - noise[k]) / allowed[k])
    for (const { weights, allowance } of this.weights)
      largest = Math.max(largest, (ofGoal(weights) - absoluteDot(weights, noise)) / allowance || 0)
    return largest
  }
}
