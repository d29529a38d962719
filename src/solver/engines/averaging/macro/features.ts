import type { Vector } from '../../../algebra/vector.ts'
import { isMode, type Node, reachable, SLOW } from '../../../compile/graph.ts'
import { Enclosure, shapes, slowBox } from '../../../compile/interval.ts'
import type { Problem } from '../../../compile/problem.ts'
import { findHiddenFeature } from '../../../flow/path-features.ts'
import type { MacroStep } from './step.ts'

/** Looks along a macro step for a narrow feature of the equations in the slow states. */
export class SlowFeatureFinder {
  private readonly watched: Node[]
  private readonly enclosure: Enclosure
  private readonly constants: Vector

  constructor({ slow, fast, kicks, switches, constants }: Problem) {
    const roots = [
      ...slow.rates,
      ...fast.rates,
      ...kicks.flatMap(({ amounts }) => amounts),
      ...switches.map(({ argument }) => argument),
    ]
    this.watched = reachable(roots, isMode).filter((node) => node.uses === SLOW && shapes(node, SLOW))
    this.enclosure = new Enclosure(this.watched)
    this.constants = constants
  }

  /** A fraction of the step at which there is something that its points miss; null if there is none. */
  find(step: MacroStep): number | null {
    if (this.watched.length === 0) return null
    return findHiddenFeature(step.estimatorScheme.nodes, (from, to) =>
      this.enclosure.over(slowBox([NaN, NaN], [step.at(from), step.at(to)], step.modes, this.constants)),
    )
  }
}
