import { addScaled, difference, dot, type Vector, zeros } from '../../../algebra/vector.ts'
import type { Orbit } from '../../../flow/orbit/orbit.ts'
import { lagrange } from '../../../flow/stepping/polynomials.ts'
import type { Averaged } from '../averaged.ts'
import type { MacroStep } from '../macro/step.ts'
import { fineOrbit, integrate, type WeightedStep } from './samples.ts'

/** One macro step's part in the error of the goal. */
export interface Indicator {
  /** Signed: η_EG, η_EF + η_EF′, and η_EF′ alone. */
  macro: number
  micro: number
  microAdjoint: number
  microNodes: number[]
}

/** F − F_k at one of the solver's points, and the solver's micro nodes there. */
interface MicroError {
  missed: Vector
  nodes: number[]
}

/** By the identity of their step. */
const known = new WeakMap<object, MicroError[]>()

/**
 * The dual-weighted residual ∫Z·(F(Y) − Y′) of one step, with weights and orbits of higher order than the solver's.
 * η_EF is what F − F_k at the solver's own points contributes, and η_EG is the rest. The adjoint has the finer F′
 * already, so η_EF′ is zero.
 */
export function localIndicator(averaged: Averaged, weighted: WeightedStep): Indicator {
  const { step, scheme, weights, residuals } = weighted
  if (!known.has(step.identity))
    known.set(
      step.identity,
      step.tableau.nodes.map((_, i) => microErrorAt(averaged, step, i)),
    )
  const errors = known.get(step.identity)!
  const micro = integrate(weighted, (j) => {
    const missed = zeros(weights[j].length)
    lagrange(step.tableau.nodes, scheme.nodes[j]).forEach((share, i) => addScaled(missed, share, errors[i].missed))
    return dot(weights[j], missed)
  })
  const whole = integrate(weighted, (j) => dot(weights[j], residuals[j]))
  return { macro: whole - micro, micro, microAdjoint: 0, microNodes: errors[errors.length >> 1].nodes }
}

function microErrorAt(averaged: Averaged, step: MacroStep, stage: number): MicroError {
  const y = step.from.y.map((value, k, { length }) => value + step.gains[stage * length + k])
  const orbit = fineOrbit(averaged, step, step.tableau.nodes[stage], y, step.means[stage])
  const missed = difference(orbit.mean, step.rates[stage])
  // Fronts cut the fine orbit's steps even where the solver's are given.
  const { steps, stepCount } = orbit.chain
  const cut =
    step.resolution.mesh.span === Infinity && steps.slice(0, stepCount).some(({ atFront }, n) => atFront && n % 2 === 0)
  return { missed, nodes: nodesOf(cut ? averaged.averager.follow(y, step.resolution, step.means[stage]) : orbit) }
}

function nodesOf({ chain }: Orbit): number[] {
  const nodes: number[] = []
  for (let n = 0; n < chain.stepCount; n += chain.stepper.parts) nodes.push(chain.steps[n].step.t)
  return [...nodes, chain.system.problem.period]
}
