import { descendIntoDips } from '../../algebra/descent.ts'
import { absoluteDot, dot, EPSILON, type Vector } from '../../algebra/vector.ts'
import { lagrange } from '../../flow/stepping/polynomials.ts'
import type { BlockPlan, Origin } from './block.ts'
import type { Passage } from './passage.ts'
import type { BlockScheme } from './scheme.ts'
import type { Workshop } from './workshop.ts'

/** A switch grazes while its argument comes this near to changing the pattern, relative to its swing. */
const GRAZING = 0.01
/** The blur of a graze is a smaller share of the time than this, so a rough block need be no longer; or a few steps. */
const ROUGH = { share: 1e-3, steps: 64 }
/** A kink whose argument is this small, relative to its terms, bends nothing. */
const IDLE = 1e-13
/** A change is located to this share of the way to it; the next block gets nearer. */
const BRACKET = 0.02
/** A margin is unresolved if its highest coefficients are this large a share of it. */
const UNRESOLVED = 0.1
const GRID = 48

/** So many roundings, of a period's index or of a switch's argument, are as good as one moment. */
const BLUR = 16

/** The periods from this one on that a double cannot tell apart; mostly none. */
export function blurAt(index: number): number {
  return index + 1 === index ? BLUR * EPSILON * index : 0
}

/** Where the pattern of events changes, in steps from the start of a block: after `before`, and by `after`. */
export interface Change {
  before: number
  after: number
  /** Whether single periods would never get there: it is a few roundings away, and they drift by less than one. */
  isStalled: boolean
}

/** Compares the patterns of events along a block with that of the step before it. */
export class PatternCheck {
  /** Whether a difference has been let pass, as that of a switch that only grazes. */
  rough = false
  private readonly workshop: Workshop
  private readonly origin: Passage
  private readonly sizes: Vector
  private readonly isShort: boolean
  private readonly isBlurred: boolean

  constructor(workshop: Workshop, { before, index }: Origin, { count, gauge, isBlurred }: BlockPlan) {
    this.workshop = workshop
    this.origin = before
    this.isShort = count <= Math.max(ROUGH.steps, (ROUGH.share * index) / before.tapes.length)
    this.isBlurred = isBlurred
    this.sizes = gauge.sizes
  }

  /**
   * Whether a block may hold this step. Where a switch grazes, the steps' own errors blur the moment of the change over
   * many periods; D is continuous there, and the block is let through as a rough one.
   */
  admits(passage: Passage): boolean {
    const { origin } = this
    const { decisive } = this.workshop.watch
    const [own, other] = [passage.pattern, origin.pattern]
    if (own.fired !== other.fired) return false
    if (own.all === other.all) return true
    if (this.isBlurred) return (this.rough = true)
    const differing = this.differing(passage)
    const grazes = (k: number): boolean =>
      !decisive[k] &&
      [origin, passage].every(
        (each) => (this.isShort && each.margins.gaps[k] <= GRAZING * each.margins.swings[k]) || this.isIdle(k, each),
      )
    // Events that only change their order differ in no one switch.
    const passes = differing.length > 0 ? differing.every(grazes) : decisive.some((_, k) => grazes(k))
    this.rough ||=
      passes && !(differing.length > 0 && differing.every((k) => this.isIdle(k, origin) && this.isIdle(k, passage)))
    return passes
  }

  /** Whether a switch that the states cross does so only just. */
  isDelicate(passages: Passage[]): boolean {
    const grazes = ({ margins: { gaps, swings, quiet } }: Passage, k: number): boolean =>
      !quiet[k] && gaps[k] <= GRAZING * swings[k]
    return this.workshop.watch.timed.some(
      (timed, k) => !timed && passages.some((passage) => grazes(passage, k) && !this.isIdle(k, passage)),
    )
  }

  /** Bisects between a step that is admitted and one that is not. A switch on the time alone is followed to its very period. */
  locate(before: number, after: number, found: Passage | null, march: (step: number) => Passage | null): Change {
    const { rough } = this
    const isTimed = (passage: Passage | null): boolean =>
      passage !== null && this.differing(passage).some((k) => this.workshop.watch.timed[k])
    for (before = Math.floor(before); after - before > (isTimed(found) ? 1 : Math.max(1, BRACKET * after));) {
      // The change may lie anywhere from the next step on, so the order of its distance is found first.
      const middle = Math.round(after > 16 * (before + 2) ? Math.sqrt(after * (before + 2)) : (before + after) / 2)
      if (middle <= before || middle >= after) break
      const passage = march(middle)
      if (passage && this.admits(passage)) before = middle
      else [after, found] = [middle, passage]
    }
    this.rough = rough
    return {
      before: isTimed(found) ? before : Math.floor(before * (1 - BRACKET)),
      after: Math.ceil(after),
      isStalled: found !== null && this.differing(found).some((k) => this.isStalled(k)),
    }
  }

  /**
   * A switch's argument can reach its bound between two nodes and return. This follows each one's margin into its dips,
   * and returns a step that is not admitted; or 'unresolved', if the nodes do not show how a margin runs.
   */
  findExcursion(
    scheme: BlockScheme,
    passages: Passage[],
    march: (step: number) => Passage | null,
  ): number | 'unresolved' | null {
    const { count, nodes } = scheme
    const all = [this.origin, ...passages]
    const steps = [-1, ...nodes.map((node) => node * count)]
    let shares: number[][] | undefined
    for (const k of this.workshop.watch.watched.keys()) {
      const gaps = all.map(({ margins }) => margins.gaps[k])
      const [least, most] = [Math.min(...gaps), Math.max(...gaps)]
      // A margin that hardly changes has no dip to hide.
      if (!(most < Infinity && least < 0.8 * most) || all.every((each) => this.isIdle(k, each))) continue
      const atNodes = Float64Array.from(gaps.slice(1))
      const roughness = [1, 2].reduce(
        (sum, back) => sum + Math.abs(dot(atNodes, scheme.legendreWeights(nodes.length - back))),
        0,
      )
      if (all.every(({ margins }) => margins.quiet[k]) && roughness > UNRESOLVED * most) return 'unresolved'
      const probe = (step: number): number | null => {
        const passage = march(step)
        return passage && this.admits(passage) ? passage.margins.gaps[k] : null
      }
      const samples = steps.map((at, j) => ({ at, value: gaps[j] }))
      // The polynomial through the margins can show a dip beside the first or last node, where no sample does.
      shares ??= Array.from({ length: GRID }, (_, i) => lagrange(steps, (i * (count - 1)) / GRID))
      const curve = shares.map((weights) => weights.reduce((sum, weight, j) => sum + weight * gaps[j], 0))
      const lowest = curve.indexOf(Math.min(...curve))
      if (curve[lowest] < 0.5 * least) {
        const at = (lowest * (count - 1)) / GRID
        const value = probe(at)
        if (value === null) return at
        samples.push({ at, value })
      }
      const found = descendIntoDips(
        samples.sort((a, b) => a.at - b.at),
        (step) => probe(Math.max(0, step)),
      )
      if (found !== null) return Math.max(0, found)
    }
    return null
  }

  private differing({ pattern }: Passage): number[] {
    return [...pattern.bySwitch.keys()].filter((k) => pattern.bySwitch[k] !== this.origin.pattern.bySwitch[k])
  }

  private isStalled(k: number): boolean {
    const { watch, derivative, problem } = this.workshop
    const { tapes, start, gain, margins } = this.origin
    const slopes = derivative.slopesOf(problem.switches[watch.watched[k]].argument, tapes[0])
    const rounding = EPSILON * absoluteDot(slopes, start)
    return Math.abs(dot(slopes, gain)) < rounding && margins.gaps[k] <= BLUR * rounding
  }

  private isIdle(k: number, { margins, tapes: [tape] }: Passage): boolean {
    const { watch, derivative, problem } = this.workshop
    const reach = margins.swings[k] + (margins.quiet[k] ? margins.gaps[k] : 0)
    if (!watch.kinks[k] || watch.timed[k] || !(reach < Infinity)) return false
    const slopes = derivative.slopesOf(problem.switches[watch.watched[k]].argument, tape)
    return reach <= IDLE * absoluteDot(slopes, this.sizes)
  }
}
