import { dot, EPSILON, grossDot, type Vector, zeros } from '../algebra/vector.ts'
import type { Averager, Resolution } from '../micro/averager.ts'
import type { Orbit } from '../micro/orbit.ts'

/** One micro step's share of the error in the goal. Times are measured from the event with the given key. */
export interface CellError {
  key: number
  from: number
  to: number
  error: number
}

export interface MicroErrors {
  cells: CellError[]
  /** What rounding the times of events can do. */
  rounding: number
}

/**
 * Splits the error of weights·F over the micro steps. Each step of the solver's scheme is retaken from the fine orbit,
 * and what it misses at its end is weighted with the periodic adjoint: η = λ·(U − U_k) + weights·(∫f − ∫f_k)/P.
 */
export function microErrors(averager: Averager, fine: Orbit, coarse: Resolution, weights: Vector): MicroErrors {
  const { chain } = fine
  const { size, outputCount, scope, problem } = chain.system
  const { stepper } = averager.workspace(coarse).chain
  const { update, weights: b } = chain.tableau
  const stride = chain.coupling.kernel.size
  const [start, end] = [zeros(size + outputCount), zeros(size + outputCount)]
  const cells: CellError[] = []
  stepper.forget()
  fine.adjoint(weights, (n, adjoint) => {
    if (n % 2 === 0) return
    const [first, second] = [chain.steps[n - 1], chain.steps[n]]
    const { t } = first.step
    const h = 2 * first.step.h
    scope.modes.set(first.modes)
    start.set(first.step.start)
    let error = 0
    if (stepper.attempt(t, h, start, end)) {
      for (let k = 0; k < size; k++) {
        const from = second.step.start[k]
        let reached = from
        for (let i = 0; i < update.length; i++) reached += update[i] * (second.step.stages[i * size + k] - from)
        error += adjoint[k] * (reached - end[k])
      }
      let integral = 0
      for (let i = 0; i < b.length; i++)
        integral += b[i] * (dot(weights, first.coupled, i * stride) + dot(weights, second.coupled, i * stride))
      error += ((h / 2) * integral - dot(weights, end, size)) / problem.period
    } else error = (grossDot(weights, fine.activity) * h) / problem.period
    cells.push({ key: first.key, from: t - first.anchor, to: t + h - first.anchor, error: Math.abs(error) })
  })
  let rounding = 0
  for (let e = 0; e < chain.eventCount; e++)
    rounding += 2 * EPSILON * Math.abs(chain.events[e].t * chain.events[e].timingWeight)
  return { cells, rounding }
}
