import { dot, EPSILON } from '../../algebra/vector.ts'
import type { Site } from '../../goals/goal.ts'
import { Trouble, trying } from '../../trouble.ts'
import type { Budget } from '../../types.ts'
import { barOf } from '../engine.ts'
import type { Tracker } from './assess.ts'
import type { Pass } from './pass.ts'

/** A moved start is followed for this many periods, to see where it crosses. */
const PROBED_PERIODS = 4
/** A near miss further back than this many bars is not the approach to the crossing, but an earlier chance of one. */
const APPROACH = 20

/**
 * The bar of a first crossing. An error that is linear in the states can move it by whole periods, where the ripple's
 * crest only just reaches the threshold or only just fails to. So the last periods are marched again, from starts
 * that are off by as much as the linear bar says. Where that is more than half a period's drift, the trend decides.
 */
export function widenedForCrossing(pass: Pass, q: number, site: Site, tracker: Tracker, linear: Budget): Budget {
  const { period } = pass.workshop.problem
  const bar = barOf(linear)
  const { nearMiss, passedFrom } = pass.sightings.all[q]
  const blur = passedFrom === null ? 0 : site.tape.place.index + 1 - passedFrom
  const ofTime = 4 * EPSILON * site.time + blur * period
  if (bar === 0) return { ...linear, rounding: ofTime }
  const periods = bar / -tracker.trend
  let widened =
    blur > 0
      ? period * Math.abs(periods)
      : Math.max(bar, periods > 0.5 ? period * (periods + 1) : probe(pass, q, site, tracker, bar))
  if (nearMiss !== null && site.time - nearMiss * period > APPROACH * (widened + ofTime) + PROBED_PERIODS * period)
    widened = site.time - nearMiss * period
  if (Number.isNaN(widened)) return { ...linear, macro: NaN }
  const factor = widened / bar
  return {
    macro: factor * linear.macro || 0,
    micro: factor * linear.micro || 0,
    averaging: 0,
    rounding: (factor * linear.rounding || 0) + ofTime,
  }
}

function probe({ workshop, sizes, micro }: Pass, q: number, site: Site, tracker: Tracker, bar: number): number {
  const { flow, problem } = workshop
  const { threshold } = problem.quantities[q]
  const { tape, weights } = tracker.earlier ?? { tape: site.tape, weights: tracker.adjoint.weights }
  // The least change, relative to the states' sizes, that has this effect.
  const direction = weights.map((weight, k) => weight * sizes.size[k] * sizes.size[k])
  const effect = dot(weights, direction)
  if (!(effect > 0)) return bar
  const shifts = [-1, 1].map((sign) => {
    let x = tape.start.map((value, k) => value + (sign * bar * direction[k]) / effect)
    for (let n = 0, guide = tape; n < PROBED_PERIODS; n++) {
      const place = { index: tape.place.index + n, drift: 0, left: Infinity }
      const next = trying(() =>
        flow.march(x, place, { tolerance: micro, scale: sizes.scale, checked: true, guide, thresholds: [threshold] }),
      )
      if (next instanceof Trouble) break
      if (next.legs.at(-1)!.modes[threshold] === 1)
        return Math.abs((place.index - site.tape.place.index) * problem.period + next.until - site.tape.until)
      ;[x, guide] = [next.end as typeof x, next]
    }
    // With a little less, the threshold is not reached here at all.
    return problem.horizon - tape.place.index * problem.period
  })
  return Math.max(...shifts)
}
