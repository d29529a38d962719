import { addScaled, dot, type Vector, zeros } from '../../../algebra/vector.ts'
import { Kernel, Layout, Scope } from '../../../compile/kernel.ts'
import type { Averaged } from '../macro/averaged.ts'
import { followRipple } from './ripple.ts'
import { Trouble, trying } from '../../../trouble.ts'
import type { WeightedStep } from './samples.ts'

/**
 * Measures what the equations' curvature makes of the ripple: ½·f″ and ½·g″ applied twice to (δy, δu), weighted with
 * the adjoints. The other measures of the remainder are multiples of first-order terms, and all of those vanish where,
 * say, a rate is the square of a state that only ripples about zero.
 */
export class CurvatureProbe {
  private readonly averaged: Averaged
  /** f, then g, of x = (y, u). */
  private readonly rates: Kernel

  constructor(averaged: Averaged) {
    const { slow, fast } = averaged.problem
    const { constants, modes, meter, slowCount } = averaged.averager.system.scope
    this.averaged = averaged
    this.rates = new Kernel(
      new Scope(constants, modes, meter, slowCount, false),
      new Layout([...slow.rates, ...fast.rates]),
    )
  }

  /** The step's share, with no cancellation, from one orbit and one stage of each micro step. `shift` is added to δy. */
  measure({ step, scheme, samples, weights }: WeightedStep, shift: Vector): number {
    const { averager, switches, problem } = this.averaged
    const { mean } = samples[scheme.stages >> 1]
    const weight = zeros(mean.y.length)
    weights.forEach((part, j) => addScaled(weight, step.length * scheme.weights[j], part))
    switches.set.adopt(step.modes)
    const orbit = trying(() => averager.follow(mean.y, step.resolution, mean))
    if (orbit instanceof Trouble) return 0
    const { chain } = orbit
    const [count, size] = [mean.y.length, orbit.start.length]
    const stage = chain.tableau.stages >> 1
    const bends: Vector[] = []
    const [point, change] = [zeros(count + size), zeros(count + size)]
    point.set(mean.y)
    followRipple(orbit, mean.y, mean.tangent, {
      step: ({ step: { t, h, stages }, integrals, modes }, _start, changes) => {
        for (let k = 0; k < count; k++) change[k] = integrals[stage * count + k] + shift[k]
        for (let k = 0; k < size; k++)
          [point[count + k], change[count + k]] = [stages[stage * size + k], changes[stage * size + k]]
        chain.system.scope.modes.set(modes)
        bends.push(this.bend(t + chain.tableau.nodes[stage] * h, point, change))
      },
    })
    let sum = 0
    orbit.adjoint(weight, (n, _adjoint, sourceWeights) => {
      let term = (dot(weight, bends[n]) * chain.steps[n].step.h) / problem.period
      for (let p = 0; p < sourceWeights.length; p++) term += sourceWeights[p] * bends[n][count + (p % size)]
      sum += Math.abs(term) || 0
    })
    return sum
  }

  /** ½·(v(x + 2δ) + v(x)) − v(x + δ). Unlike a central difference, it sees odd powers too. */
  private bend(t: number, point: Vector, change: Vector): Vector {
    const { size } = this.rates
    const [x, values] = [zeros(size), zeros(3 * size)]
    for (let side = -1; side <= 1; side++) {
      for (let k = 0; k < size; k++) x[k] = point[k] + (side + 1) * change[k]
      this.rates.runUnchecked(t, x, 0, values, (side + 1) * size)
    }
    for (let k = 0; k < size; k++) x[k] = (values[k] + values[2 * size + k]) / 2 - values[size + k]
    return x
  }
}
