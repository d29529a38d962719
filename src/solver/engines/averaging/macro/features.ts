import type { Vector } from '../../../algebra/vector.ts'
import { isMode, type Node, reachable, SLOW } from '../../../compile/graph.ts'
import { Enclosure, type Interval, shapes } from '../../../compile/interval.ts'
import type { Problem } from '../../../compile/problem.ts'
import type { MacroStep } from './step.ts'

/** A term hides a feature if it leaves the range that the estimator's points see by this share of that range. */
const HIDDEN = 0.3
const MAX_BISECTIONS = 150

/**
 * Finds narrow features along the slow path, such as exp(−((y − c)/w)²) with a small w, which could lie between all
 * the points of a macro step. Interval arithmetic says where one may be; bisection then finds it or rules it out.
 */
export class SlowFeatureFinder {
  private readonly watched: Node[]
  private readonly enclosure: Enclosure

  constructor({ slow, fast, kicks, switches, constants }: Problem) {
    const roots = [
      ...slow.rates,
      ...fast.rates,
      ...kicks.flatMap(({ amounts }) => amounts),
      ...switches.map(({ argument }) => argument),
    ]
    this.watched = reachable(roots, isMode).filter((node) => node.uses === SLOW && shapes(node, SLOW))
    this.enclosure = new Enclosure(this.watched, constants)
  }

  /** A fraction of the step at which there is something that its points miss; null if there is none. */
  find(step: MacroStep): number | null {
    if (this.watched.length === 0) return null
    const fractions = step.estimatorScheme.nodes
    const states = fractions.map((fraction) => step.at(fraction))
    const seen = states.map((y) => this.between(y, y, step.modes))
    const limits = this.watched.map((_, i): Interval => {
      const values = seen.map((bounds) => bounds[i][0])
      const [lowest, highest] = [Math.min(...values), Math.max(...values)]
      const slack = HIDDEN * (highest - lowest) + 1e-6 * Math.max(-lowest, highest) + 1e-300
      return [lowest - slack, highest + slack]
    })
    const exceeds = (bounds: Interval[]): boolean =>
      bounds.some(([low, high], i) => low < limits[i][0] || high > limits[i][1])
    const cells = fractions.slice(1).map((to, j) => ({ from: fractions[j], to, start: states[j], end: states[j + 1] }))
    for (let bisections = 0; cells.length > 0 && bisections < MAX_BISECTIONS; bisections++) {
      const { from, to, start, end } = cells.shift()!
      if (!exceeds(this.between(start, end, step.modes))) continue
      const middle = (from + to) / 2
      const y = step.at(middle)
      if (exceeds(this.between(y, y, step.modes))) return middle
      cells.push({ from, to: middle, start, end: y }, { from: middle, to, start: y, end })
    }
    return null
  }

  private between(start: Vector, end: Vector, modes: Vector): Interval[] {
    return this.enclosure.over([NaN, NaN], start, end, modes)
  }
}
