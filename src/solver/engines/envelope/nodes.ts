import { addScaled, type Vector } from '../../algebra/vector.ts'
import { Trouble, trying } from '../../trouble.ts'
import type { BlockPlan, Origin } from './block.ts'
import { type Change, PatternCheck } from './changes.ts'
import type { Passage } from './passage.ts'
import type { BlockScheme } from './scheme.ts'
import type { Workshop } from './workshop.ts'

/** Why no block was made. Places are in steps from its start. */
export type Failure =
  | { cause: 'newton' | 'foreseen' | 'transient' | 'unresolved' }
  | { cause: 'change'; change: Change }
  | { cause: 'instability' | 'feature'; at: number }

export class Abandoned extends Error {
  readonly failure: Failure

  constructor(failure: Failure) {
    super(failure.cause)
    this.failure = failure
  }
}

/** A polynomial across a block. */
export interface Curve {
  scheme: BlockScheme
  stages: Vector
}

/** Marches from points of a block, and abandons it where they show that D is not smooth along it. */
export class NodeMarcher {
  readonly patterns: PatternCheck
  /** The steps that were marched between the nodes. */
  readonly probes: Passage[] = []
  private readonly workshop: Workshop
  private readonly origin: Origin
  private readonly plan: BlockPlan

  constructor(workshop: Workshop, origin: Origin, plan: BlockPlan) {
    this.workshop = workshop
    this.origin = origin
    this.plan = plan
    this.patterns = new PatternCheck(workshop, origin, plan)
  }

  /** A checked march learns from the node before it. A plain one repeats its own earlier steps, or the origin's. */
  atNodes(curve: Curve, checked: boolean, earlier: Passage[] = []): Passage[] {
    const { count, nodes } = curve.scheme
    const passages: Passage[] = []
    // What an earlier guess ran into says nothing of this curve.
    this.patterns.rough = false
    if (!curve.stages.every(Number.isFinite)) throw new Abandoned({ cause: 'newton' })
    nodes.forEach((node, i) => {
      const guide = earlier[i] ?? (checked ? passages.at(-1) : null) ?? this.origin.before
      const passage = this.march(curve, node * count, guide, checked)
      if (!this.patterns.admits(passage))
        this.abandonAtChange(curve, i > 0 ? nodes[i - 1] * count : -1, node * count, passage)
      passages.push(passage)
    })
    return passages
  }

  /** Looks for a switch that is met only between the nodes, and for a narrow feature of the equations there. */
  lookBetween(curve: Curve, passages: Passage[], highest: Vector): void {
    const { scheme } = curve
    const { allowed } = this.plan.gauge
    const excursion = this.patterns.findExcursion(scheme, passages, this.probe(curve))
    if (excursion === 'unresolved') throw new Abandoned({ cause: excursion })
    if (excursion !== null) this.abandonAtChange(curve, -1, excursion, null)
    // What a state does within its own error is noise, and no feature.
    const noise = allowed.map((error, k) => error + 10 * Math.abs(highest[k]))
    const feature = this.workshop.features.find(scheme, passages, noise)
    if (feature !== null) throw new Abandoned({ cause: 'feature', at: feature * scheme.count })
  }

  private march({ scheme, stages }: Curve, step: number, guide: Passage, checked: boolean): Passage {
    const { index, x, before } = this.origin
    const start = scheme.at(step / scheme.count, stages)
    addScaled(start, 1, x)
    return this.workshop.passage(
      start,
      { index, drift: step * before.tapes.length, left: Infinity },
      guide,
      this.plan.accuracy,
      checked,
    )
  }

  private probe(curve: Curve): (step: number) => Passage | null {
    return (step) => {
      const passage = trying(() => this.march(curve, step, this.origin.before, this.plan.ownSteps))
      if (passage instanceof Trouble) return null
      this.probes.push(passage)
      return passage
    }
  }

  private abandonAtChange(curve: Curve, before: number, after: number, found: Passage | null): never {
    throw new Abandoned({ cause: 'change', change: this.patterns.locate(before, after, found, this.probe(curve)) })
  }
}
