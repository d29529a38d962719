import {
  dot,
  absoluteDot,
  indexOfLargest,
  maxOf,
  raisePeaks,
  relativeSize,
  sumOf,
  type Vector,
  zeros,
} from '../../../algebra/vector.ts'
import type { Averaged } from '../averaged.ts'
import type { Mean } from '../../../flow/orbit/averager.ts'
import { integrate, type WeightedStep } from './samples.ts'
import { orbitChange, relaxationTime, slowRate } from './separation.ts'

/** A fast state is judged by its size at the time, but by no less than this share of its largest. */
const LEAST_SIZE = 0.1

/** δ: how much the slow dynamics change while the fast states settle, and when that is worst. */
export interface Ratio {
  value: number
  time: number
  /** The slow state that changes most at that time; null if it is the horizon that is short. */
  state: string | null
  /** The longest relaxation time. */
  relaxation: number
}

/** A step's share of ∫Z·F₁. */
export function driftIn(weighted: WeightedStep): number {
  return integrate(weighted, (j) => dot(weighted.weights[j], weighted.samples[j].drift.rate))
}

/** The largest size of each fast state along the path. */
function largestPeaks(steps: WeightedStep[]): Vector {
  const largest = zeros(steps[0].samples[0].mean.peaks.length)
  for (const { samples } of steps) for (const { mean } of samples) raisePeaks(largest, mean.peaks)
  return largest
}

export function separationRatio({ problem, averager }: Averaged, steps: WeightedStep[]): Ratio {
  const duration = steps.at(-1)!.step.end
  const largest = largestPeaks(steps)
  const ratio: Ratio = { value: 0, time: 0, state: null, relaxation: 0 }
  let worst: Mean | null = null
  steps.forEach(({ step, samples }) => {
    const relaxations = samples.map(({ multiplier }) => relaxationTime(multiplier, problem.period))
    // The relaxation time can change though the orbit does not. Multipliers that cross make it noisy over short steps.
    const slowing = (Math.max(...relaxations) - Math.min(...relaxations)) / Math.max(step.length, 1e-3 * duration)
    samples.forEach(({ mean, drift, time }, j) => {
      const sizes = mean.peaks.map((peak, k) => Math.max(peak, LEAST_SIZE * largest[k], averager.system.floor[k]))
      const value = Math.max(
        relaxations[j] * slowRate(mean, sizes, duration),
        relativeSize(
          drift.lag.map((lag, k) => (sizes[k] > 0 ? lag : 0)),
          sizes,
        ),
        slowing,
      )
      if (!(value <= ratio.value)) {
        Object.assign(ratio, { value, time })
        worst = value > (1.001 * relaxations[j]) / duration ? mean : null
      }
      ratio.relaxation = Math.max(ratio.relaxation, relaxations[j])
    })
  })
  return { ...ratio, state: worst && problem.slow.names[quickestState(worst, problem.model.slow.length)] }
}

/** The slow state that most changes its own rate, or the orbit. */
function quickestState(mean: Mean, count: number): number {
  const size = mean.y.length
  const effects = Array.from({ length: count }, (_, k) => {
    const own = mean.rate.map((rate, other) => (other === k ? rate : 0))
    return Math.max(Math.abs(mean.tangent.jacobian[k * size + k]), orbitChange(mean, own, mean.peaks))
  })
  return indexOfLargest(effects)
}

/** The sizes of the first-order terms, which the second-order remainder is measured against. */
export interface FirstOrder {
  /** ∫|Z·F₁| + max|Z·w| */
  net: number
  /** ∫|Z|·⟨|f|⟩ */
  activity: number
}

export function firstOrder(steps: WeightedStep[]): FirstOrder {
  const over = (term: (weight: Vector, sample: WeightedStep['samples'][number]) => number): number =>
    sumOf(steps, (step) => integrate(step, (j) => term(step.weights[j], step.samples[j])))
  const ripple = maxOf(steps, ({ samples, weights, adjointAtEnd }) =>
    Math.max(
      absoluteDot(adjointAtEnd, samples.at(-1)!.drift.ripple),
      ...samples.map(({ drift }, j) => absoluteDot(weights[j], drift.ripple)),
    ),
  )
  return {
    net: over((weight, { drift }) => Math.abs(dot(weight, drift.rate))) + ripple,
    activity: over((weight, { mean }) => absoluteDot(weight, mean.activity)),
  }
}
