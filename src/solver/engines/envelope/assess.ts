import { absoluteDot, addScaled, difference, dot, EPSILON, type Vector, zeros } from '../../algebra/vector.ts'
import { CLOCK } from '../../compile/clock.ts'
import { conserveTransposed } from '../../compile/invariants.ts'
import type { Adjoint } from '../../flow/derivative.ts'
import { combine, lagrangeSlopes } from '../../flow/stepping/polynomials.ts'
import type { Tape } from '../../flow/tape.ts'
import { Trouble, trying } from '../../trouble.ts'
import { type BlockLink, type Link, type Stretch, tapesOf } from './course.ts'
import { smoothnessFloor } from './errors.ts'
import type { Workshop } from './workshop.ts'

/** The solution is corrected by each estimate; the bar allows for the estimate being wrong by this many times its size. */
export const SAFETY = 2
/** The errors of a period's steps cancel. Those of the halves are about 2⁻⁵ of them or less, and need not cancel alike. */
const UNCANCELLED = 0.05

const TREND_DISTANCE = 64
/** Over a blur, a state drifts by a few roundings. A block of this many has a slope that is good to six digits. */
const CLEAR_OF_BLUR = 1e6

/** One link's part in the error of a goal. */
export interface Indicator {
  /** Signed. */
  macro: number
  micro: number
  /** Its shares of the bar. */
  macroBound: number
  microBound: number
  /** For a ringing that was left behind. */
  ringBound: number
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
  /** The adjoint at the site, and what the site's own period adds to it. */
  readonly atSite: Vector
  private inLastPeriod!: Vector
  private hasTrend = false
  private hasBlockTrend = false
  /** The length of the shortest blurred block that it has come through. */
  private blur = 0
  private atPeriodEnd = NaN
  /** The block that it last came through, and what a shift by a period does to the goal at that block's start. */
  private later: { link: BlockLink; shift: number } | null = null

  /** The trend is taken before the period `trendBefore`. */
  constructor(workshop: Workshop, adjoint: Adjoint, index: number, trendBefore: number, plotted: boolean) {
    this.workshop = workshop
    this.adjoint = adjoint
    this.atSite = adjoint.weights.slice()
    this.index = this.position = index
    this.trendBefore = trendBefore
    this.plotted = plotted ? new Map() : null
    this.keepsGradient = adjoint.gradient !== null
    if (workshop.flow.drifts) adjoint.gradient ??= zeros(workshop.problem.constants.length)
  }

  indicatorOf(link: Link | null): Indicator {
    if (!this.indicators.has(link))
      this.indicators.set(link, { macro: 0, micro: 0, macroBound: 0, microBound: 0, ringBound: 0, rounding: 0 })
    return this.indicators.get(link)!
  }

  /** Called before it is carried back through a whole period. */
  enterPeriod(tape: Tape): void {
    this.atPeriodEnd = this.shiftOf(tape.gain)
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
    // Without blocks, the trend is taken a little way back, before any runaway, and by the trapezoidal rule.
    const isFarEnough = this.index - this.position >= Math.min(TREND_DISTANCE, this.index / 4)
    if (this.position < this.trendBefore && !this.hasTrend)
      this.trend = (this.atPeriodEnd + this.shiftOf(tape.gain)) / 2
    this.hasTrend ||= isFarEnough && this.position < this.trendBefore
    if (tape.place.index === this.index) this.inLastPeriod = difference(weights, this.atSite)
    if (tape.place.index === this.index - 1) this.earlier = { tape, weights: weights.slice() }
    const isKept = link?.kind === 'periods' && this.position - link.from < link.tapes.length + link.packed.length
    if (isKept || this.position === this.index) this.plotted?.set(this.position, [weights.slice()])
  }

  /** Weighs a block's errors with the adjoint at its end. */
  enterBlock(link: BlockLink): void {
    const { errors, scheme, stages, end } = link.block
    const { weights } = this.adjoint
    const indicator = this.indicatorOf(link)
    const slope = slopeOf(link, 1)
    // A block's slope is free of the noise in a single period's gain.
    if (!this.hasBlockTrend) this.trend = this.shiftOf(slope)
    if (this.later && this.later.link.from > link.to) this.crossSlowly(link, slope, this.later)
    if (link.block.isBlurred) this.blur = Math.min(this.blur || Infinity, link.to - link.from)
    this.hasBlockTrend ||= link.to - link.from > CLEAR_OF_BLUR * this.blur
    this.hasTrend = true
    if (!this.keepsGradient) this.adjoint.gradient = null
    indicator.macro = dot(weights, errors.macro)
    indicator.micro = dot(weights, errors.micro)
    indicator.macroBound =
      SAFETY * [errors.macro, ...errors.doubts].reduce((sum, error) => sum + Math.abs(dot(weights, error)), 0) +
      smoothnessFloor(
        errors,
        errors.coefficients.map((each) => dot(weights, each)),
        errors.defects.map((each) => dot(weights, each)),
      )
    if (errors.ringing) {
      // A sum over the periods sees a slow rotation for about 1/|μ − 1| of them, each of which adds as the last does.
      const { amplitude, growth, reach } = errors.ringing
      const effect = absoluteDot(this.atSite, amplitude) + (1 + reach) * absoluteDot(this.inLastPeriod, amplitude)
      indicator.macroBound += SAFETY * effect * Math.exp(growth * (this.index - link.from))
    }
    if (link.leftOut) indicator.ringBound = SAFETY * absoluteDot(weights, link.leftOut.effect)
    indicator.rounding = EPSILON * (absoluteDot(weights, end) + 8 * absoluteDot(weights, scheme.at(1, stages)))
    this.position = link.from
  }

  leaveBlock(link: BlockLink): void {
    this.later = { link, shift: this.shiftOf(slopeOf(link, 0)) }
  }

  /** What the goal gains if the solution here is moved on by a period, in which the states gain so much. */
  private shiftOf(gain: Vector, { weights, gradient }: Pick<Adjoint, 'weights' | 'gradient'> = this.adjoint): number {
    return dot(weights, gain) + (gradient?.[this.workshop.problem.model.constants.length + CLOCK.elapsed] ?? 0)
  }

  /**
   * Between two blocks, the slow motion may have crossed a switch. The single periods then weigh it by the rates at the
   * phase of the crossing, which a change of more than a period's drift averages out. A shift along the solution does
   * the same to the goal wherever it is made, and that gives the weight of the switch's argument for the mean rates.
   */
  private crossSlowly(link: BlockLink, slope: Vector, later: NonNullable<Tracker['later']>): void {
    const { watch, derivative, problem } = this.workshop
    const [before, after] = [link, later.link].map(({ block }) => block.passages[block.passages.length >> 1])
    const modeIn = ({ tapes }: typeof before, index: number): number => tapes[0].legs[0].modes[index]
    const crossed = watch.watched.find(
      (index, k) =>
        !watch.timed[k] &&
        modeIn(before, index) !== modeIn(after, index) &&
        before.margins.quiet[k] &&
        after.margins.quiet[k],
    )
    if (crossed === undefined) return
    const { weights, gradient } = this.adjoint
    const place = { index: link.to, drift: 0, left: Infinity }
    const reading = trying(() =>
      derivative.read(
        problem.switches[crossed].argument,
        place,
        before.tapes[0].legs[0].modes,
        0,
        link.block.end,
        gradient !== null,
      ),
    )
    if (reading instanceof Trouble) return
    const weight =
      (later.shift - this.shiftOf(slope)) /
      this.shiftOf(slope, { weights: reading.byState, gradient: reading.byConstant })
    // Without the derivative by the clock, a shift along the solution is not known.
    if (!Number.isFinite(weight) || (this.workshop.flow.drifts && !gradient)) return
    addScaled(weights, weight, reading.byState)
    if (gradient) addScaled(gradient, weight, reading.byConstant!)
  }
}

/** dX/ds by period, from the nodes alone: they know nothing of a transient at the start. */
function slopeOf({ block: { scheme, stages, end }, from, to }: BlockLink, fraction: number): Vector {
  return combine(lagrangeSlopes(scheme.nodes, fraction), stages, end.length).map((gain) => gain / (to - from))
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

function throughBlock({ derivative, invariants }: Workshop, link: BlockLink, trackers: Tracker[]): void {
  const { system, passages } = link.block
  const sweep = (tapes: Tape[], adjoints: Adjoint[]): void =>
    tapes.toReversed().forEach((tape) => derivative.backward(tape, adjoints))
  const ofNodes = trackers.map((tracker) => (tracker.enterBlock(link), system.carryBack(tracker.adjoint.weights)))
  system.release()
  // The steps of one node, weighted as all nodes together are, stand for those of the whole block.
  const sampled = ofNodes.map((each) => {
    const weights = zeros(each[0].length)
    for (const part of each) addScaled(weights, 1, part)
    return {
      weights: conserveTransposed(invariants, weights),
      gradient: null,
      errors: { signed: 0, absolute: 0, rounding: 0 },
    }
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
  for (const tracker of trackers) tracker.leaveBlock(link)
}
