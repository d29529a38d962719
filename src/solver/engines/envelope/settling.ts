import { type Complex, modulus } from '../../algebra/eigen.ts'
import { difference, EPSILON, type Vector } from '../../algebra/vector.ts'
import { equationsOf } from '../../compile/problem.ts'
import { reachable } from '../../compile/graph.ts'
import type { Tape } from '../../flow/tape.ts'
import type { Workshop } from './workshop.ts'

/** A multiplier this near 1 belongs to a conserved quantity. Any other mode must have had its own time to show. */
const CONSERVED = 1e-11

/** Says when the motion has settled, for an open horizon: over a doubling of the time, twice, it hardly changes, and ever less. */
export class Settling {
  /** What the states changed by over the last doubling, which bounds what is left. */
  change: Vector | null = null
  /** The states that the goals depend on. An area that nothing reads may go on growing. */
  readonly relevant: number[]
  private readonly earliest: number
  private last: { index: number; x: Vector } | null = null
  private calm = 0

  constructor(workshop: Workshop) {
    const { problem } = workshop
    const { slow, fast, model, quantities, kicks, triggers } = problem
    const rates = [...slow.rates, ...fast.rates]
    const isIntegral = (k: number): boolean => k >= model.slow.length && k < slow.rates.length
    const found = new Set(workshop.statesIn(quantities.map(({ value }) => value)))
    const jumping = reachable(equationsOf(problem).slice(rates.length))
    for (const k of kicks.length + triggers.length > 0 ? workshop.statesIn(jumping) : []) found.add(k)
    for (const k of found) for (const other of workshop.statesIn([rates[k]])) found.add(other)
    this.relevant = [...found].filter((k) => !isIntegral(k))
    this.earliest = problem.lastChange
  }

  /** What may be left for the states that matter to change by. */
  left(): Vector {
    return this.change!.map((part, k) => (this.relevant.includes(k) ? part : 0))
  }

  isDue(index: number): boolean {
    return index > this.earliest && index >= Math.max(4, 2 * (this.last?.index ?? 0))
  }

  /** `allowed` is by state, and `tape` is a recent period, whose steps had the tolerance `micro`. */
  hasSettled(index: number, x: Vector, allowed: Vector, tape: Tape, micro: number, spectrum: Complex[]): boolean {
    const [{ last, change: before }, change] = [this, this.last && difference(x, this.last.x)]
    Object.assign(this, { last: { index, x }, change })
    if (!last || !change) return false
    const noise = (k: number): number =>
      8 * EPSILON * Math.abs(x[k]) + (index - last.index) * (8 * tape.noise[k] + 0.1 * micro * tape.travel[k])
    const isCalm = (k: number): boolean =>
      Math.abs(change[k]) <=
      Math.min(
        allowed[k],
        Math.max(noise(k), Math.abs(before?.[k] ?? 0) / 2, 1e-6 * allowed[k] * Number(this.calm > 0)),
      )
    this.calm = this.relevant.every(isCalm) ? this.calm + 1 : 0
    return this.calm >= 2 && !spectrum.some((value) => modulus(value) > CONSERVED && modulus(value) * index < 1)
  }
}
