import { addProduct, addScaled, type Vector, zeros } from '../../../algebra/vector.ts'
import { combine } from '../../../flow/stepping/polynomials.ts'
import { valueWeights } from '../../../flow/stepping/tableau.ts'
import type { Chain, StepLink } from '../../../flow/orbit/chain.ts'
import type { EventLink } from '../../../flow/event-link.ts'
import type { Orbit, Tangent } from '../../../flow/orbit/orbit.ts'
import { type Drive, type ForwardVisitor, Response } from '../../../flow/orbit/sweeps.ts'

/** What the slow states' motion within a period does. Every vector is by slow state. */
export interface Drift {
  /** F₁, the first-order correction to F. */
  rate: Vector
  /** max |w|, where the ripple is w(t) = ∫₀ᵗ(f − F). */
  ripple: Vector
  /** ⟨|δf|⟩: what F₁ would be if nothing in it cancelled. */
  gross: Vector
  /** ⟨|f| + |f_u|·|u| + |f_y|·|y|⟩: the size of the terms that rounding acts on. */
  magnitude: Vector
  /** By fast state: how far the true motion strays from the frozen orbit. */
  lag: Vector
}

/** Within a period the slow states move by δy(t) = ∫₀ᵗf. */
const SLOW_MOTION: Drive = { inStep: (link) => link.integrals, atEvent: (link) => link.integral }

/** Fills in ∫₀ᵗf all along the chain, and measures f and its ripple on the way. */
function integrate(orbit: Orbit, y: Vector): Pick<Drift, 'ripple' | 'magnitude'> {
  const { chain, mean, peaks } = orbit
  const { matrix: a, weights, nodes, stages: count } = chain.tableau
  const { kernel, outputByState, outputByDrive } = chain.coupling
  const { period } = chain.system.problem
  const size = mean.length
  const [integral, ripple, magnitude] = [zeros(size), zeros(size), orbit.activity.slice()]
  for (let n = 0, e = 0; ; n++) {
    for (; e < chain.eventCount && chain.events[e].position === n; e++) chain.events[e].integral.set(integral)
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
    for (let p = 0, { offset, rows, columns } = outputByState; p < rows.length; p++)
      magnitude[rows[p]] += (step.h / period) * Math.abs(coupled[offset + p]) * peaks[columns[p]]
    for (let p = 0, { offset, rows, columns } = outputByDrive; p < rows.length; p++)
      magnitude[rows[p]] += (step.h / period) * Math.abs(coupled[offset + p] * y[columns[p]])
  }
  return { ripple, magnitude }
}

/**
 * Shows the visitor the fast states' response to δy = ∫₀ᵗf. They must end the period on the orbit of the new Y:
 * δu(P) = δu(0) + P·D_Y U·F.
 */
export function followRipple(
  orbit: Orbit,
  y: Vector,
  tangent: Tangent,
  visitor: ForwardVisitor,
): Pick<Drift, 'ripple' | 'magnitude'> {
  const sizes = integrate(orbit, y)
  const gain = zeros(orbit.start.length)
  addProduct(gain, orbit.chain.system.problem.period, tangent.start, orbit.mean)
  orbit.respond(SLOW_MOTION, gain, visitor)
  return sizes
}

/** Also adds up |δf|, less the part t·F′·F that the averaged equations have already. */
class GrossResponse extends Response {
  readonly gross: Vector
  private readonly secular: Vector

  constructor(chain: Chain, secular: Vector) {
    super(chain, SLOW_MOTION)
    this.secular = secular
    this.gross = zeros(secular.length)
  }

  override step(link: StepLink, change: Vector, stages: Vector): void {
    super.step(link, change, stages)
    const { gross, changes, secular } = this
    const { nodes, weights } = this.chain.tableau
    const { t, h } = link.step
    for (let i = 0; i < nodes.length; i++)
      for (let k = 0; k < gross.length; k++)
        gross[k] += h * weights[i] * Math.abs(changes[i * gross.length + k] - (t + nodes[i] * h) * secular[k])
  }

  override afterEvent(link: EventLink, shift: number): void {
    super.afterEvent(link, shift)
    for (let k = 0; k < this.gross.length; k++) this.gross[k] += Math.abs(shift * link.outputJump[k])
  }
}

/**
 * The drift F₁ = ⟨f_u·V + D_Y f·w − D_Y w·F⟩, taken in a form that needs no special terms for switches and jumps.
 * Over a period the slow states gain P·F + δ∫f, where the flow of F + F₁ gains P·(F + F₁) + ½P²·F′·F.
 */
export function driftOf(orbit: Orbit, y: Vector, tangent: Tangent): Drift {
  const { period } = orbit.chain.system.problem
  const secular = zeros(y.length)
  addProduct(secular, 1, tangent.jacobian, orbit.mean)
  const response = new GrossResponse(orbit.chain, secular)
  const sizes = followRipple(orbit, y, tangent, response)
  const { integral: rate, gross, peaks: lag } = response
  for (let k = 0; k < rate.length; k++) {
    rate[k] = rate[k] / period - (period / 2) * secular[k]
    gross[k] /= period
  }
  return { rate, gross, lag, ...sizes }
}

/** The ripple of one orbit, as a function that outlives it. */
export interface Ripple {
  /** Where its polynomial pieces begin, and the period. */
  nodes: number[]
  at(phase: number): Vector
}

export function rippleOf(orbit: Orbit, y: Vector): Ripple {
  integrate(orbit, y)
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
