import { addSparseProduct } from '../../../algebra/pattern.ts'
import { addProduct, addScaled, difference, dot, type Vector, zeros } from '../../../algebra/vector.ts'
import type { Averaged } from '../averaged.ts'
import { LinearStep } from '../macro/linear.ts'
import type { MacroStep } from '../macro/step.ts'
import type { Orbit } from '../../../flow/orbit/orbit.ts'
import type { Indicator } from './local.ts'
import { eventAfter, type WeightedStep } from './samples.ts'

/** A step of degree 1: a linear solution and a constant adjoint. */
interface Piece {
  length: number
  slope: Vector
  adjoint: Vector
}

/** The weights that a patch of steps gives: the solution's curvature and the adjoint's slope. */
interface Reconstruction {
  curvature: Vector
  adjointSlope: Vector
}

/** `gap` is the distance between the two pieces' middles. */
function reconstruct(left: Piece, right: Piece, gap = (left.length + right.length) / 2): Reconstruction {
  return {
    curvature: difference(right.slope, left.slope).map((value) => value / gap),
    adjointSlope: difference(right.adjoint, left.adjoint).map((value) => value / gap),
  }
}

/** X − iX = ½·X″·(t − t₀)(t − t₁), at the fraction c of a step. */
function bubble({ curvature }: Reconstruction, length: number, c: number): Vector {
  return curvature.map((value) => (value * length * length * c * (c - 1)) / 2)
}

/**
 * The estimator of Lautsch and Richter: half the primal residual weighted with Z − iZ plus half the adjoint residual
 * weighted with Y − iY, on both scales. Steps of the damping scheme, which it does not cover, keep their local indicators.
 */
export function patchIndicators(
  averaged: Averaged,
  steps: WeightedStep[],
  local: Indicator[],
  terminal: Vector,
): Indicator[] {
  const pieces: Piece[] = []
  for (let n = steps.length - 1, adjoint = terminal; n >= 0; n--) {
    const { step, adjointAtEnd } = steps[n]
    if (eventAfter(averaged, steps, n)) adjoint = adjointAtEnd
    const jacobians = step.means.map(({ tangent }) => tangent.jacobian)
    const { start, weights } = new LinearStep(step.tableau, step.length, jacobians, step.scale()).backward(adjoint)
    pieces[n] = { length: step.length, slope: step.slopeAt(0.5), adjoint: weights[0] }
    adjoint = start
  }
  return steps.map(({ step }, n) => {
    const first = Math.min(n - (n % 2), steps.length - 2)
    if (first < 0 || step.tableau.order > 2 || step.resolution.mesh.stiff) return local[n]
    return { ...local[n], ...stepIndicator(averaged, step, pieces[n], reconstruct(pieces[first], pieces[first + 1])) }
  })
}

/** η_EG and η_EF of one step, eqs. (5.9) and (5.10), and η_EF′, the term that eq. (4.10) bounds. */
function stepIndicator(
  { averager, switches }: Averaged,
  step: MacroStep,
  { length, slope, adjoint }: Piece,
  patch: Reconstruction,
): Pick<Indicator, 'macro' | 'micro' | 'microAdjoint'> {
  const { resolution, tableau } = step
  let [macro, micro, microAdjoint] = [0, 0, 0]
  switches.set.adopt(step.modes)
  tableau.nodes.forEach((c, i) => {
    const y = step.at(c)
    const half = (length * tableau.weights[i]) / 2
    const adjointWeight = patch.adjointSlope.map((value) => value * length * (c - 0.5))
    const throughJacobian = (jacobian: Vector): number => {
      const change = zeros(y.length)
      addProduct(change, 1, jacobian, bubble(patch, length, c))
      return dot(adjoint, change)
    }
    const orbit = averager.follow(y, resolution, step.means[i])
    const own = throughJacobian(orbit.tangent().jacobian)
    macro += half * (dot(adjointWeight, difference(orbit.mean, slope)) + own)
    // ½·(Z + Z_K) weights the error of F.
    micro += microResiduals(
      orbit,
      adjoint.map((value, k) => half * (2 * value + adjointWeight[k])),
    )
    const halved = averager.follow(y, { ...resolution, mesh: resolution.mesh.halved() }, step.means[i])
    microAdjoint += half * (throughJacobian(halved.tangent().jacobian) - own)
  })
  return { macro, micro: micro + microAdjoint, microAdjoint }
}

/** η^π, eq. (4.2), for weights·F. A step's weights come from its neighbours, round the period's end but not across events. */
function microResiduals(orbit: Orbit, weights: Vector): number {
  const { chain } = orbit
  const { system, tableau, coupling, stepCount } = chain
  const { size } = system
  const pieces: Piece[] = []
  orbit.adjoint(weights, (n, _adjoint, sourceWeights) => {
    const { h, start, stages } = chain.steps[n].step
    const slope = start.map((value, k) => (stages[k] - value) / (tableau.nodes[0] * h))
    pieces[n] = {
      length: h,
      slope,
      adjoint: sourceWeights.slice(0, size).map((value) => value / (h * tableau.weights[0])),
    }
  })
  const broken = new Set(chain.events.map(({ position }) => position % stepCount))
  let sum = 0
  pieces.forEach((piece, n) => {
    const next = (n + 1) % stepCount
    const left = broken.has(n) ? piece : pieces.at(n - 1)!
    const right = broken.has(next) ? piece : pieces[next]
    if (left === piece && right === piece) return
    const inner = left === piece || right === piece ? 0 : piece.length
    const patch = reconstruct(left, right, (left.length + right.length) / 2 + inner)
    const { step, coupled, modes } = chain.steps[n]
    system.scope.modes.set(modes)
    tableau.nodes.forEach((c, i) => {
      const values = system.linearisedAt(step.t + c * step.h, step.stages.subarray(i * size, (i + 1) * size))
      const residual = values.slice(0, size)
      addScaled(residual, -1, piece.slope)
      const error = bubble(patch, step.h, c)
      const [inRates, inOutputs] = [zeros(size), zeros(weights.length)]
      addSparseProduct(inRates, 1, system.jacobian, values, error)
      addSparseProduct(
        inOutputs,
        1 / system.problem.period,
        coupling.outputByState,
        coupled,
        error,
        i * coupling.kernel.size,
      )
      const primal = dot(residual, patch.adjointSlope) * step.h * (c - 0.5)
      sum += ((step.h * tableau.weights[i]) / 2) * (primal + dot(piece.adjoint, inRates) + dot(weights, inOutputs))
    })
  })
  return sum
}
