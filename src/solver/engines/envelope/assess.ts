import { absoluteDot, addScaled, dot, EPSILON, type Vector, zeros } from '../../algebra/vector.ts'
import { CLOCK } from '../../compile/clock.ts'
import type { Adjoint } from '../../flow/derivative.ts'
import { combine } from '../../flow/stepping/polynomials.ts'
import type { Tape } from '../../flow/tape.ts'
import { type BlockLink, type Link, type Stretch, tapesOf } from './course.ts'
import { smoothnessFloor } from './errors.ts'
import type { Workshop } from './workshop.ts'

/** The solution is corrected by each estimate; the bar allows for the estimate being wrong by this many times its size. */
export const SAFETY = 2
/** The errors of a period's steps cancel. Those of the halves are about 2⁻⁵ of them or less, and need not cancel alike. */
const UNCANCELLED = 0.05

/** One link's part in the error of a goal. */
export interface Indicator {
  /** Signed. */
  macro: number
  micro: number
  /** Its shares of the bar. */
  macroBound: number
  microBound: number
  rounding: number
}

/** One goal's adjoint on its way back from the site where the goal is read, and what it gathers. */
export class Tracker {
  readonly adjoint: Adjoint
  /** The period of the site. */
  readonly index: number
  readonly indicators = new Map<Link | null, Indicator>()
  /** The adjoint at the ends of links, latest first; and, if it is to be plotted, at single periods and at blocks' nodes. */
  readonly samples: { index: number; weights: Vector }[] = []
  readonly plotted: Map<number | BlockLink, Vector[]> | null
  /** What one more period would add to the goal, at the same phase. */
  trend = NaN
  /** The period before the site's, and the adjoint at its start. */
  earlier: { tape: Tape; weights: Vector } | null = null
  /** The next period that it is to be carried through is the one before this. */
  position: number
  private readonly workshop: Workshop
  private readonly trendBefore: number
  private readonly keepsGradient: boolean
  /** The size of the adjoint at the start of the site's period. */
  private sizes!: Vector
  private passedBlock = false

  /** The trend is taken before the period `trendBefore`. */
  constructor(workshop: Workshop, adjoint: Adjoint, index: number, trendBefore: number, plotted: boolean) {
    this.workshop = workshop
    this.adjoint = adjoint
    this.index = this.position = index
    this.trendBefore = trendBefore
    this.plotted = plotted ? new Map() : null
    this.keepsGradient = adjoint.gradient !== null
    if (workshop.flow.drifts) adjoint.gradient ??= zeros(workshop.problem.constants.length)
  }

  indicatorOf(link: Link | null): Indicator {
    if (!this.indicators.has(link))
      this.indicators.set(link, { macro: 0, micro: 0, macroBound: 0, microBound: 0, rounding: 0 })
    return this.indicators.get(link)!
  }

  /** Called before it is carried back through a whole period. */
  enterPeriod(tape: Tape): void {
    if (Number.isNaN(this.trend) && tape.place.index < this.trendBefore) this.trend = this.trendOf(tape.gain)
    this.nearSite(tape.place.index)
  }

  /** Called after that, or after the site's own tape. */
  leavePeriod(tape: Tape, link: Link | null): void {
    const { weights, errors } = this.adjoint
    const { signed, absolute, rounding } = errors!
    const indicator = this.indicatorOf(link)
    const { problem } = this.workshop
    const additions =
      problem.triggers.length > 0 || problem.quantities.some(({ threshold }) => threshold >= 0) ? tape.stepCount : 1
    indicator.micro += signed
    indicator.microBound += UNCANCELLED * absolute
    indicator.rounding += rounding + (additions * EPSILON * absoluteDot(weights, tape.start)) / 2
    this.position = tape.place.index
    if (tape.place.index === this.index) this.sizes = weights.map(Math.abs)
    if (tape.place.index === this.index - 1) this.earlier = { tape, weights: weights.slice() }
    this.plotted?.set(tape.place.index, [weights.slice()])
  }

  /** Weighs a block's errors with the adjoint at its end. */
  enterBlock(link: BlockLink): void {
    const { errors, scheme, stages, end } = link.block
    const { weights } = this.adjoint
    const indicator = this.indicatorOf(link)
    // A block's slope is free of the noise in a single period's gain.
    if (this.nearSite(link.to))
      this.trend = this.trendOf(
        combine(scheme.slopeWeights(1), stages, end.length).map((gain) => gain / (link.to - link.from)),
      )
    this.nearSite(-Infinity)
    indicator.macro = dot(weights, errors.macro)
    indicator.micro = dot(weights, errors.micro)
    indicator.macroBound =
      SAFETY * [errors.macro, ...errors.doubts].reduce((sum, error) => sum + Math.abs(dot(weights, error)), 0) +
      smoothnessFloor(
        errors,
        errors.coefficients.map((each) => dot(weights, each)),
      )
    if (errors.ringing)
      indicator.macroBound +=
        SAFETY *
        absoluteDot(this.sizes, errors.ringing.amplitude) *
        Math.exp(errors.ringing.growth * (this.index - link.from))
    indicator.rounding = EPSILON * (absoluteDot(weights, end) + 8 * absoluteDot(weights, scheme.at(1, stages)))
    this.position = link.from
  }

  private trendOf(gain: Vector): number {
    const { weights, gradient } = this.adjoint
    return dot(weights, gain) + (gradient?.[this.workshop.problem.model.constants.length + CLOCK.elapsed] ?? 0)
  }

  /** Whether the trend there is still that at the site. Further back, a gradient that only the trend needs is dropped. */
  private nearSite(index: number): boolean {
    const isNear = this.index - index <= Math.max(8, Math.min(64, 0.01 * this.index)) && !this.passedBlock
    if (!isNear && !this.keepsGradient) this.adjoint.gradient = null
    this.passedBlock ||= !isNear
    return isNear
  }
}

/** Carries the trackers back through one tape that ends at their sites, or through a whole period. */
export function carryThroughTape({ derivative }: Workshop, tape: Tape, link: Link | null, trackers: Tracker[]): void {
  for (const { adjoint } of trackers) adjoint.errors = { signed: 0, absolute: 0, rounding: 0 }
  derivative.backward(
    tape,
    trackers.map(({ adjoint }) => adjoint),
  )
  for (const tracker of trackers) tracker.leavePeriod(tape, link)
}

/** Carries each tracker back through the links that lie before it. */
export function carryBack(workshop: Workshop, links: Link[], trackers: Tracker[]): void {
  for (const link of links.toReversed()) {
    const active = trackers.filter(({ position }) =>
      link.kind === 'block' ? position >= link.to : position > link.from,
    )
    if (active.length === 0) continue
    for (const { samples, adjoint, position } of active)
      samples.push({ index: Math.min(position, link.to), weights: adjoint.weights.slice() })
    if (link.kind === 'block') throughBlock(workshop, link, active)
    else throughStretch(workshop, link, active)
  }
}

function throughStretch(workshop: Workshop, stretch: Stretch, trackers: Tracker[]): void {
  for (const tape of tapesOf(workshop, stretch, Math.max(...trackers.map(({ position }) => position))).reverse()) {
    const active = trackers.filter(({ position }) => position > tape.place.index)
    for (const tracker of active) tracker.enterPeriod(tape)
    carryThroughTape(workshop, tape, stretch, active)
  }
}

function throughBlock({ derivative }: Workshop, link: BlockLink, trackers: Tracker[]): void {
  const { system, passages } = link.block
  const sweep = (tapes: Tape[], adjoints: Adjoint[]): void =>
    tapes.toReversed().forEach((tape) => derivative.backward(tape, adjoints))
  const ofNodes = trackers.map((tracker) => (tracker.enterBlock(link), system.carryBack(tracker.adjoint.weights)))
  system.release()
  // The steps of one node, weighted as all nodes together are, stand for those of the whole block.
  const sampled = ofNodes.map((each) => {
    const weights = zeros(each[0].length)
    for (const part of each) addScaled(weights, 1, part)
    return { weights, gradient: null, errors: { signed: 0, absolute: 0, rounding: 0 } }
  })
  sweep(passages[passages.length >> 1].tapes, sampled)
  trackers.forEach((tracker, g) => {
    const indicator = tracker.indicatorOf(link)
    indicator.microBound = UNCANCELLED * sampled[g].errors.absolute
    indicator.rounding += sampled[g].errors.rounding
    tracker.plotted?.set(link, ofNodes[g])
  })
  const deriving = trackers.flatMap(({ adjoint: { gradient } }, g) => (gradient ? [{ gradient, g }] : []))
  if (deriving.length > 0)
    passages.forEach(({ tapes }, j) =>
      sweep(
        tapes,
        deriving.map(({ gradient, g }) => ({ weights: ofNodes[g][j].slice(), gradient })),
      ),
    )
}
