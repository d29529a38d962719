import { addProduct, addScaled, type Vector, zeros } from '../../../algebra/vector.ts'
import { combine } from '../../../flow/stepping/polynomials.ts'
import { valueWeights } from '../../../flow/stepping/tableau.ts'
import type { Orbit, Tangent } from '../../../flow/orbit/orbit.ts'
import { type Drive, Response } from '../../../flow/orbit/sweeps.ts'

/** What the slow states' motion within a period does. Every vector is by slow state. */
export interface Drift {
  /** F₁, the first-order correction to F. */
  rate: Vector
  /** max |w|, where the ripple is w(t) = ∫₀ᵗ(f − F). */
  ripple: Vector
  /** By fast state: how far the true motion strays from the frozen orbit. */
  lag: Vector
}

/** Within a period the slow states move by δy(t) = ∫₀ᵗf. */
const SLOW_MOTION: Drive = { inStep: (link) => link.integrals, atEvent: (link) => link.integral }

/** Fills in ∫₀ᵗf all along the chain, and returns max |w|. */
function integrate(orbit: Orbit): Vector {
  const { chain, mean } = orbit
  const { matrix: a, weights, nodes, stages: count } = chain.tableau
  const { kernel } = chain.coupling
  const size = mean.length
  const [integral, ripple] = [zeros(size), zeros(size)]
  for (let n = 0, e = 0; ; n++) {
    for (; e < chain.events.length && chain.events[e].position === n; e++) chain.events[e].integral.set(integral)
    if (n === chain.stepCount) break
    const { step, coupled, integrals } = chain.steps[n]
    for (let k = 0; k < size; k++) {
      const start = integral[k]
      for (let i = 0; i < count; i++) {
        let sum = 0
        for (let j = 0; j < count; j++) sum += a[i * count + j] * coupled[j * kernel.size + k]
        integrals[i * size + k] = start + step.h * sum
        ripple[k] = Math.max(ripple[k], Math.abs(integrals[i * size + k] - (step.t + nodes[i] * step.h) * mean[k]))
        integral[k] += step.h * weights[i] * coupled[i * kernel.size + k]
      }
    }
  }
  return ripple
}

/**
 * The drift F₁ = ⟨f_u·V + D_Y f·w − D_Y w·F⟩, taken in a form that needs no special terms for switches and jumps.
 * Over a period the slow states gain P·F + δ∫f, where the flow of F + F₁ gains P·(F + F₁) + ½P²·F′·F.
 */
export function driftOf(orbit: Orbit, tangent: Tangent): Drift {
  const { period } = orbit.chain.system.problem
  const ripple = integrate(orbit)
  const [secular, gain] = [zeros(orbit.mean.length), zeros(orbit.start.length)]
  addProduct(secular, 1, tangent.jacobian, orbit.mean)
  // The fast states' response to δy = ∫₀ᵗf ends the period on the orbit of the new Y: δu(P) = δu(0) + P·D_Y U·F.
  addProduct(gain, period, tangent.start, orbit.mean)
  const response = new Response(orbit.chain, SLOW_MOTION)
  orbit.respond(SLOW_MOTION, gain, response)
  const rate = response.integral.map((sum, k) => sum / period - (period / 2) * secular[k])
  return { rate, ripple, lag: response.peaks }
}

/** The ripple of one orbit, as a function that outlives it. */
export interface Ripple {
  /** Where its polynomial pieces begin, and the period. */
  nodes: number[]
  at(phase: number): Vector
}

export function rippleOf(orbit: Orbit): Ripple {
  integrate(orbit)
  const { chain, mean } = orbit
  const { tableau, coupling, system } = chain
  const start = zeros(mean.length)
  const pieces = chain.steps.slice(0, chain.stepCount).map(({ step: { t, h }, integrals, coupled }) => {
    const piece = { t, h, start: start.slice(), gains: integrals.map((value, p) => value - start[p % start.length]) }
    tableau.weights.forEach((weight, i) => addScaled(start, h * weight, coupled, i * coupling.kernel.size))
    return piece
  })
  return {
    nodes: [...pieces.map(({ t }) => t), system.problem.period],
    at(phase) {
      let [first, last] = [0, pieces.length - 1]
      while (first < last) {
        const middle = (first + last + 1) >> 1
        if (pieces[middle].t <= phase) first = middle
        else last = middle - 1
      }
      const { t, h, start, gains } = pieces[first]
      const ripple = combine(valueWeights(tableau, Math.min(1, (phase - t) / h)), gains, mean.length)
      addScaled(ripple, 1, start)
      addScaled(ripple, -phase, mean)
      return ripple
    },
  }
}
