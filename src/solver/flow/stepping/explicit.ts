import { generated } from '../../algebra/generated.ts'
import { type Vector, zeros } from '../../algebra/vector.ts'
import type { Kernel } from '../../compile/kernel.ts'
import type { System } from '../../compile/system.ts'
import { FIFTH_ORDER_ERROR, MATRIX, NODES, THIRD_ORDER_ERROR, WEIGHTS } from './dormand-prince.ts'
import type { Stepper } from './march.ts'
import { forEachState, weightedSum } from './stage-code.ts'

/** As a share of e₃². On smooth solutions the usual estimate is seldom less. */
const LEAST_ERROR = 0.2

type Advance = (rates: Kernel, t: number, h: number, x: Vector, end: Vector, k: Vector) => boolean
type Gain = (h: number, k: Vector, gain: Vector) => void
type Estimate = (h: number, k: Vector, fifth: Vector, third: Vector) => void

/** Steps of order 8 for equations that are not stiff. x holds the states, then the integrals of the outputs. */
export class ExplicitStepper implements Stepper {
  private readonly system: System
  private readonly advance: Advance
  private readonly estimate: Estimate
  private readonly sum: Gain
  private readonly slopes: Vector
  private readonly fifth: Vector
  private readonly third: Vector

  constructor(system: System) {
    const width = system.values.size
    /** target = base + h·Σ weights[j]·k_j, for the first `count` components. */
    const combination = (target: string, base: string, weights: number[], count: number): string =>
      forEachState(
        count,
        (n) => `${target}[${n}]=${base && `${base}[${n}]+`}h*(${weightedSum(weights, (j) => `k[${j * width}+${n}]`)})`,
      )
    const stages = MATRIX.map(
      (row, i) =>
        `${combination('e', 'x', row, system.size)}if(!r.run(t+${NODES[i + 1]}*h,e,0,k,${(i + 1) * width}))return false\n`,
    )
    const body = `if(!r.run(t,x,0,k,0))return false\n${stages.join('')}${combination('e', 'x', WEIGHTS, width)}return true`
    this.system = system
    this.advance = generated('r,t,h,x,e,k', body)
    this.estimate = generated(
      'h,k,a,b',
      combination('a', '', FIFTH_ORDER_ERROR, width) + combination('b', '', THIRD_ORDER_ERROR, width),
    )
    this.sum = generated('h,k,a', combination('a', '', WEIGHTS, width))
    this.slopes = zeros(NODES.length * width)
    this.fifth = zeros(width)
    this.third = zeros(width)
  }

  attempt(t: number, h: number, x: Vector, end: Vector): boolean {
    this.system.meter.step(this.system.size)
    return this.advance(this.system.values, t, h, x, end, this.slopes)
  }

  /** What the last attempt added to x, with the digits that the addition loses. */
  gain(h: number, out: Vector): void {
    this.sum(h, this.slopes, out)
  }

  /**
   * The last attempt's error relative to `scale`: e₅²/√(e₅² + e₃²/100), which behaves as h⁸. On a step across a front,
   * e₅ can vanish by luck and hide an error of 1e5 tolerances; e₃² behaves as h⁸ too, and does not vanish with it.
   */
  error(h: number, scale: Vector): number {
    this.estimate(h, this.slopes, this.fifth, this.third)
    let fifth = 0
    let third = 0
    for (let i = 0; i < scale.length; i++)
      if (scale[i] > 0) {
        fifth += (this.fifth[i] / scale[i]) ** 2
        third += (this.third[i] / scale[i]) ** 2
      }
    return Math.max(fifth === 0 ? 0 : fifth / Math.sqrt(fifth + third / 100), LEAST_ERROR * third)
  }
}
