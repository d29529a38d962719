import { eigenvalues } from '../../algebra/eigen.ts'
import { clamp, type Vector, zeros } from '../../algebra/vector.ts'
import type { System } from '../../compile/system.ts'
import { AdaptiveWalker } from '../stepping/adaptive.ts'
import { VISIBLE_SPAN } from '../stepping/fronts.ts'
import { Marcher } from '../stepping/march.ts'
import { type Demand, MicroMesh } from '../stepping/mesh.ts'
import { keyOf } from '../stepping/schedule.ts'
import { schemeOf } from '../stepping/tableau.ts'
import type { Averager } from './averager.ts'

/** With a state that relaxes this many times in a period, the damping scheme is used. */
const STIFF = 120
const LEAST_CELLS = 8
const MOST_CELLS = 4096
/** The free oscillations of larger systems are left to the error estimate. */
const MAX_SPECTRUM_SIZE = 64
/** An adaptive step could have been this much longer and still met its tolerance. */
const LENIENCE = 1.5

/** Whether the fast equations are stiff at these states, with the slow states as they are frozen. */
export function isStiff(system: System, t: number, u: Vector): boolean {
  return system.stiffness(system.linearisedAt(t, u)) * system.problem.period > STIFF
}

/** Enough cells for the quickest free oscillation that outlasts a cell. The forced motion may not show it. */
function cellsForRinging(system: System, u: Vector, degree: number): number {
  const { size, jacobian, problem } = system
  if (size > MAX_SPECTRUM_SIZE) return 0
  const values = system.linearisedAt(0, u)
  const matrix = zeros(size * size)
  jacobian.rows.forEach((row, e) => (matrix[row * size + jacobian.columns[e]] = values[jacobian.offset + e]))
  const ringing = eigenvalues(matrix, size).filter(({ re, im }) => im > Math.abs(re) && -re * problem.period < 10)
  return Math.ceil((Math.max(0, ...ringing.map(({ im }) => im)) * problem.period) / (0.6 * degree))
}

/**
 * A mesh on which each step of one period from u has the given relative error, in the fast states and in ∫f.
 * `scale` holds their sizes. It is a refinement of `base`, if that is given.
 */
export function fitMesh(
  averager: Averager,
  y: Vector,
  u: Vector,
  scale: Vector,
  degree: number,
  tolerance: number,
  base?: MicroMesh,
): MicroMesh {
  const { system } = averager
  const schedule = averager.freeze(y)
  system.timeSwitches.adopt(schedule.modes)
  system.stateSwitches.settle(0, u)
  const cells = clamp(cellsForRinging(system, u, degree), LEAST_CELLS, MOST_CELLS)
  for (let stiff = isStiff(system, 0, u); ; stiff = true) {
    const walker = new AdaptiveWalker(system, tolerance, scale, schemeOf(degree, stiff))
    const x = zeros(system.values.size)
    x.set(u)
    const demands: Demand[] = []
    let [key, anchor, turnsStiff] = [0, 0, false]
    new Marcher(system, x.length).march(x, schedule, walker, {
      onStep(t, h, states) {
        const step = LENIENCE * Math.max(h, walker.wanted)
        demands.push({ key, from: t - anchor, to: t + h - anchor, step })
        turnsStiff ||= !stiff && isStiff(system, t, states)
      },
      onEvent({ event, t }) {
        key = keyOf(event)
        anchor = t
      },
    })
    if (!turnsStiff)
      return (base ?? MicroMesh.even(system.problem.period, cells, stiff).with({ span: VISIBLE_SPAN }))
        .with({ stiff })
        .meeting(demands)
  }
}
