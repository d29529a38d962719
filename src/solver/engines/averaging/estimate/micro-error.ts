import { difference, dot, EPSILON, grossDot, sumOf, type Vector, zeros } from '../../../algebra/vector.ts'
import type { Averaged } from '../macro/averaged.ts'
import type { MacroStep } from '../macro/step.ts'
import type { Averager, Resolution } from '../../../flow/orbit/averager.ts'
import type { Orbit } from '../../../flow/orbit/orbit.ts'
import { fineOrbit } from './samples.ts'
import { hiddenAtSeam } from './seams.ts'

/** The bar takes a small share of the cells' errors, which the result is corrected for. It must take all of what is hidden. */
const HIDDEN_WEIGHT = 50

/** One micro step's share of the error in the goal. Times are measured from the event with the given key. */
export interface CellError {
  key: number
  from: number
  to: number
  error: number
  /** Whether a steep front, which moves with the slow states, set its length. */
  atFront: boolean
}

/** The micro error at one of the solver's points in a macro step. */
export interface MicroError {
  /** F − F_k */
  missed: Vector
  /** The weight of F in the goal, which the cells' errors were measured with. */
  weight: Vector
  cells: CellError[]
  /** What rounding the times of events can do. */
  rounding: number
  /** The solver's micro nodes. */
  nodes: number[]
  signature: number
}

export function microErrorAt(averaged: Averaged, step: MacroStep, stage: number, weight: Vector): MicroError {
  const y = step.from.y.map((value, k) => value + step.gains[stage * weight.length + k])
  const orbit = fineOrbit(averaged, step, step.tableau.nodes[stage], y, step.means[stage])
  const { chain } = orbit
  const cells = cellErrors(averaged.averager, orbit, step.resolution, weight)
  const events = chain.events.slice(0, chain.eventCount)
  const rounding = 2 * EPSILON * sumOf(events, ({ t, timingWeight }) => Math.abs(t * timingWeight))
  const signature = chain.signature()
  // Fronts cut the fine orbit's steps even where the solver's are given.
  const cut = step.resolution.mesh.sweep === Infinity && cells.some(({ atFront }) => atFront)
  const nodes = nodesOf(cut ? averaged.averager.follow(y, step.resolution, step.means[stage]) : orbit)
  return {
    missed: difference(orbit.mean, step.rates[stage]),
    weight,
    cells,
    rounding,
    nodes,
    signature,
  }
}

/**
 * Splits the error of weights·F over the micro steps. Each step of the solver's scheme is retaken from the fine orbit,
 * and what it misses at its end is weighted with the periodic adjoint: η = λ·(U − U_k) + weights·(∫f − ∫f_k)/P.
 */
function cellErrors(averager: Averager, fine: Orbit, coarse: Resolution, weights: Vector): CellError[] {
  const { chain } = fine
  const { size, outputCount, scope, problem, linear } = chain.system
  const { stepper } = averager.workspace(coarse).chain
  const { update, weights: b } = chain.tableau
  const stride = chain.coupling.kernel.size
  const [start, end] = [zeros(size + outputCount), zeros(size + outputCount)]
  const cells: CellError[] = []
  stepper.forget()
  fine.adjoint(weights, (n, adjoint) => {
    const hidden = HIDDEN_WEIGHT * hiddenAtSeam(chain, n, adjoint, weights)
    // Cells come last first. A node between two cells counts for both.
    if (cells.length > 0) cells.at(-1)!.error += hidden
    if (n % 2 === 0) return
    const first = chain.steps[n - 1]
    const second = chain.steps[n]
    const { t } = first.step
    const h = 2 * first.step.h
    scope.modes.set(first.modes)
    start.set(first.step.start)
    let error = 0
    if (
      stepper.attempt(
        t,
        h,
        start,
        end,
        linear ? undefined : { tableau: chain.tableau, steps: [first.step, second.step] },
      )
    ) {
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
    cells.push({
      key: first.key,
      from: t - first.anchor,
      to: t + h - first.anchor,
      error: Math.abs(error) + hidden,
      atFront: first.atFront,
    })
  })
  return cells
}

function nodesOf({ chain }: Orbit): number[] {
  const nodes: number[] = []
  for (let n = 0; n < chain.stepCount; n += chain.stepper.parts) nodes.push(chain.steps[n].step.t)
  return [...nodes, chain.system.problem.period]
}
