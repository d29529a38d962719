import { addScaled, difference, type Vector, zeros } from '../algebra/vector.ts'
import { Interpreter } from '../compile/evaluate.ts'
import { byConstants, type Problem } from '../compile/problem.ts'
import type { Meter } from '../meter.ts'
import { at } from '../trouble.ts'
import { Coupling } from './coupling.ts'
import { FrozenFlow } from './orbit/frozen.ts'
import type { Orbit } from './orbit/orbit.ts'

/** The starting orbit is solved to full accuracy, on a mesh and on its halves. */
const ORBIT = { degree: 6, tolerance: 1e-11 }

/** The states at t = 0, the slow ones first. */
export interface Start {
  states: Vector
  /** How far they may be off. */
  error: Vector
  /** Adds to a gradient by the constants what weights of these states make of it. */
  addGradient(weights: Vector, gradient: Vector): void
}

export function startOf(problem: Problem, meter: Meter): Start {
  const { slow, fast, model } = problem
  const given = (weights: Vector, gradient: Vector): void => {
    const differentiator = byConstants(problem)
    const gradients = [...slow.starts, ...fast.starts].map((start) => differentiator.gradient(start))
    const interpreter = new Interpreter(gradients.flatMap((each) => [...each.values()]))
    interpreter.run({ time: 0, slow: [], fast: [], constants: problem.constants })
    gradients.forEach((each, k) =>
      each.forEach((slope, index) => (gradient[index] += weights[k] * interpreter.valueOf(slope))),
    )
  }
  const joined = (first: Vector, second: Vector): Vector => Float64Array.from([...first, ...second])
  if (!model.startOnOrbit || fast.rates.length === 0) {
    const states = joined(slow.startValues, fast.startValues)
    return { states, error: zeros(states.length), addGradient: given }
  }
  const frozen = new FrozenFlow(problem, meter)
  const { mean } = at(0, () => frozen.begin())
  const mesh = at(0, () => frozen.meshFor(mean, ORBIT.degree, ORBIT.tolerance))
  const orbit = (fine: boolean): Orbit =>
    at(0, () => frozen.averager.follow(mean.y, { mesh, degree: ORBIT.degree, fine }, mean))
  const [rough, { start }] = [orbit(false).start, orbit(true)]
  return {
    states: joined(slow.startValues, start),
    error: joined(zeros(mean.y.length), difference(start, rough)),
    // U(0) = Φ(U(0)), so its weights λ act as (I − Mᵀ)⁻¹·λ at the end of the period.
    addGradient(weights, gradient) {
      const { map, chain, sweeps } = orbit(true)
      const [ofSlow, ofFast] = [weights.slice(0, mean.y.length), weights.slice(mean.y.length)]
      const throughSlow = zeros(ofSlow.length)
      map.solveTransposed(ofFast)
      sweeps.backward(ofFast.slice(), null, throughSlow)
      addScaled(ofSlow, 1, throughSlow)
      chain.couple(new Coupling(frozen.averager.system, 'constants'))
      sweeps.backward(ofFast, null, gradient)
      given(joined(ofSlow, zeros(start.length)), gradient)
    },
  }
}
