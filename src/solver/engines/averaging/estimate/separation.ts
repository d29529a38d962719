import { spectralRadius } from '../../../algebra/eigen.ts'
import { absoluteDot, type Vector } from '../../../algebra/vector.ts'
import type { Mean } from '../../../flow/orbit/averager.ts'

/** Above this δ the expansion behind averaging is not trusted, whatever the bar. */
export const LARGEST_RATIO = 0.3

/** τ = max(P, −P / ln|μ|): how long the fast states take to settle. */
export function relaxationTime(multiplier: number, period: number): number {
  return Math.max(period, -period / Math.log(multiplier))
}

/** max ‖D_Y U·change‖ / ‖U‖ over the fast states, with `sizes` for the ‖U‖. */
export function orbitChange({ tangent }: Mean, change: Vector, sizes: Vector): number {
  let largest = 0
  for (let k = 0; k < sizes.length; k++)
    if (sizes[k] > 0)
      largest = Math.max(largest, absoluteDot(change, tangent.reach.subarray(k * change.length)) / sizes[k])
  return largest
}

/** r: the rate at which the slow dynamics, or the orbit, change. */
export function slowRate(mean: Mean, sizes: Vector, duration: number): number {
  const own = spectralRadius(mean.tangent.jacobian, mean.y.length)
  return Math.max(own, orbitChange(mean, mean.rate, sizes), 1 / duration)
}
