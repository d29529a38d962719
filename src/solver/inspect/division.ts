import { indexOfLargest, type Vector } from '../algebra/vector.ts'
import type { Pass } from '../engines/envelope/pass.ts'
import type { Tape } from '../flow/tape.ts'
import type { CheckReport } from '../types.ts'
import { periodsOf } from './scales.ts'

/** A state that changes by more than this share of itself within a period cannot be held frozen over one. */
const FASTEST_SLOW = 0.1

/**
 * How quickly each state moves, per period: the largest of its own relaxation, the frequency at which it swings with
 * another, and its ripple over its size. None of these depends on the states' units.
 */
function pacesOf({ workshop }: Pass, tape: Tape): Vector {
  const { derivative, problem } = workshop
  const { offset, rows, columns } = derivative.pattern
  const jacobian = derivative.meanJacobian(tape)
  const { size } = workshop.flow
  const entries = new Map([...rows].map((row, e) => [row * size + columns[e], jacobian[offset + e]]))
  const paces = tape.travel.map((travel, k) => (travel - Math.abs(tape.gain[k])) / tape.peaks[k] || 0)
  rows.forEach((row, e) => {
    const loop = jacobian[offset + e] * (entries.get(columns[e] * size + row) ?? 0)
    // Of a slow state's loop through a fast one that relaxes, only the share that the fast one passes on counts.
    const relaxation = row === columns[e] ? 0 : Math.abs(entries.get(columns[e] * (size + 1)) ?? 0)
    const rate = Math.abs(loop) / Math.max(Math.sqrt(Math.abs(loop)), relaxation) || 0
    paces[row] = Math.max(paces[row], problem.period * rate)
  })
  return paces
}

/** Parts the states at the widest gap between their paces in a period. */
export function divisionOf(pass: Pass, tape: Tape): NonNullable<CheckReport['division']> {
  const { problem } = pass.workshop
  const { model, slow, kicks, graph } = problem
  const all = pacesOf(pass, tape)
  const states = [...model.slow.keys(), ...model.fast.map((_, k) => slow.rates.length + k)].map((k) => ({
    name: pass.workshop.flow.names[k],
    // Averaging lets no slow state jump.
    pace: kicks.some(({ amounts }) => amounts[k] !== graph.zero)
      ? 1
      : Math.max(all[k], Math.min(FASTEST_SLOW, 1 / periodsOf(problem))),
  }))
  const sorted = [...states.map(({ pace }) => Math.min(1, pace)), 1].sort((a, b) => a - b)
  const gaps = Float64Array.from(sorted, (pace, i) => (pace < FASTEST_SLOW ? sorted[i + 1] / pace : 0))
  const limit = gaps[0] > 0 ? sorted[indexOfLargest(gaps)] : 0
  const named = (isSlow: boolean): string[] =>
    states.filter(({ pace }) => pace <= limit === isSlow).map(({ name }) => name)
  return { slow: named(true), fast: named(false) }
}
