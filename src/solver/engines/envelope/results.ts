import { absoluteDot, addScaled, dot, EPSILON, sumOf, type Vector, zeros } from '../../algebra/vector.ts'
import { CLOCK } from '../../compile/clock.ts'
import { evaluateConstants } from '../../compile/evaluate.ts'
import { byConstants } from '../../compile/problem.ts'
import type { Node } from '../../compile/graph.ts'
import type { Answer } from '../../goals/goal.ts'
import { GOALS } from '../../goals/index.ts'
import { Trouble, trying } from '../../trouble.ts'
import type { Budget } from '../../types.ts'
import { barOf } from '../engine.ts'
import { carryBack, carryThroughTape, SAFETY, Tracker } from './assess.ts'
import { widenedForCrossing } from './crossing.ts'
import type { Pass } from './pass.ts'
import { findSite, type Found } from './sites.ts'

/**
 * The halves of a step that just meets the tolerance err by this share of it. A state that forgets quickly owes its
 * error to a step or two, and their estimates may be small by luck.
 */
const OF_HALVES = 2 ** -8
/** From this many periods on, a parameter that moves the end of the run moves it along the goal's trend, not its ripple. */
const MANY_PERIODS = 100

/** What a pass says of one goal. */
export interface GoalResult {
  result: number
  /** Signed: what the corrections of the blocks and of the steps have added to it. */
  macro: number
  micro: number
  absolute: number
  budget: Budget
  /** The part of the bar that is linear in the errors, before a first crossing has widened it. */
  linear: Budget
  /** The share of the bar that is for a ringing that was left behind. */
  ringShare: number
  tracker: Tracker
  /** By constant. */
  sensitivities: Vector | null
}

/** Reads every goal off a pass, and carries their adjoints back through it together. */
export function resultsOf(pass: Pass, sensitivities: boolean, plotted: boolean): GoalResult[] {
  const { workshop, links } = pass
  const { model, quantities } = workshop.problem
  const goals = model.goals.map(({ kind, window }, q) => {
    const found = findSite(pass, q, sensitivities)
    const answer = GOALS[kind].answer(found.site, quantities[q])
    const { index } = found.site.tape.place
    const tracker = new Tracker(
      workshop,
      answer.adjoint,
      index,
      window === 'last' ? pass.end!.index - 1 : index,
      plotted && q === 0,
    )
    return { found, answer, tracker }
  })
  for (const tape of new Set(goals.map(({ found }) => found.site.tape))) {
    const sharing = goals.filter(({ found }) => found.site.tape === tape)
    const link = [...links, ...sharing[0].found.branch].findLast(
      ({ kind, from }) => kind === 'periods' && from <= tape.place.index,
    )
    carryThroughTape(
      workshop,
      tape,
      link ?? null,
      sharing.map(({ tracker }) => tracker),
    )
  }
  for (const { found, tracker } of goals) carryBack(workshop, found.branch, [tracker])
  carryBack(
    workshop,
    links,
    goals.map(({ tracker }) => tracker),
  )
  return goals.map(({ found, answer, tracker }, q) => {
    const indicators = [...tracker.indicators.values()]
    const linear = budgetOf(pass, q, found, answer, tracker)
    const isTime = quantities[q].at === 'threshold'
    // The adjoint of a threshold that a block has passed is in the units of its condition.
    const unit = pass.sightings.all[q].passedFrom !== null ? -workshop.problem.period / tracker.trend : 1
    return {
      result: answer.value,
      macro: unit * sumOf(indicators, ({ macro }) => macro),
      micro: unit * sumOf(indicators, ({ micro }) => micro),
      absolute: unit * sumOf(indicators, ({ macro, micro }) => Math.abs(macro) + Math.abs(micro)),
      budget: isTime ? widenedForCrossing(pass, q, found.site, tracker, linear) : linear,
      linear,
      ringShare: sumOf(indicators, ({ ringBound }) => ringBound) / barOf(linear) || 0,
      tracker,
      sensitivities: sensitivities ? sensitivitiesOf(pass, q, found, answer, tracker) : null,
    }
  })
}

function budgetOf(pass: Pass, q: number, { site, doubt }: Found, { value, rate }: Answer, tracker: Tracker): Budget {
  const { start, problem } = pass.workshop
  const indicators = [...tracker.indicators.values()]
  const { at } = problem.quantities[q]
  const atEnd = site.tape.place.index === pass.end?.index && site.tape.until === pass.last!.until
  const settled = pass.settling && tracker.samples.find(({ index }) => index <= pass.end!.index - 1)
  const unsettled = pass.settling?.change
    ? SAFETY * absoluteDot(settled?.weights ?? tracker.adjoint.weights, pass.settling.left())
    : 0
  const terms = absoluteDot(site.reading.byState, site.tape.end) + (at === 'threshold' ? 0 : Math.abs(value))
  return {
    macro:
      sumOf(indicators, ({ macroBound, ringBound }) => macroBound + ringBound) +
      SAFETY * doubt +
      unsettled +
      (at === 'end' ? SAFETY * curvatureOf(pass, q, site) : 0),
    micro:
      sumOf(indicators, ({ micro, microBound }) => SAFETY * Math.abs(micro) + microBound) +
      SAFETY * Math.abs(dot(tracker.adjoint.weights, start.error)) +
      OF_HALVES * pass.micro * absoluteDot(tracker.atSite, site.tape.travel),
    averaging: 0,
    rounding:
      sumOf(indicators, ({ rounding }) => rounding) +
      4 * EPSILON * terms +
      site.tape.leap +
      (atEnd ? pass.end!.blur * Math.abs(rate) : 0),
  }
}

/** What the adjoint, being linear, misses of the effect of the final states' error: at a flat spot, a kink or a step. */
function curvatureOf({ workshop, error }: Pass, q: number, { tape, reading }: Found['site']): number {
  const { derivative, problem } = workshop
  const bends = [1, -1].map((sign) => {
    const x = tape.end.map((value, k) => value + sign * error[k])
    const moved = trying(
      () =>
        derivative.read(problem.quantities[q].value, tape.place, tape.legs.at(-1)!.modes, tape.until, x, false).value,
    )
    if (moved instanceof Trouble) return absoluteDot(reading.byState, error)
    return (
      Math.abs(moved - reading.value - sign * dot(reading.byState, error)) -
      4 * EPSILON * (Math.abs(moved) + absoluteDot(reading.byState, x))
    )
  })
  return Math.max(0, ...bends)
}

/** Σ z·∂/∂p along the pass, with what p does to the start values, to the number of periods and to their length. */
function sensitivitiesOf(pass: Pass, q: number, { site }: Found, answer: Answer, { adjoint, trend }: Tracker): Vector {
  const { problem, start } = pass.workshop
  const { graph, model, constants, period } = problem
  const total = adjoint.gradient!
  const gradientOf = (node: Node): Vector => {
    const [slopes, gradient] = [byConstants(problem).gradient(node), zeros(total.length)]
    const values = evaluateConstants([...slopes.values()], constants)
    ;[...slopes.keys()].forEach((index, e) => (gradient[index] = values[e]))
    return gradient
  }
  const [length, horizon] = [model.periodIndex, model.horizonIndex].map((index) => graph.leaf('constant', index))
  const { index } = site.tape.place
  const followsTrend = index >= MANY_PERIODS - 1 && !Number.isNaN(trend)
  start.addGradient(adjoint.weights, total)
  if (problem.quantities[q].at === 'threshold') {
    // The adjoint is scaled by the pace at the crossing; the trend says what the pace is from period to period.
    const derivatives = total.map((part) => (followsTrend && trend < 0 ? (-period * part) / trend : part))
    addScaled(derivatives, site.time / period, gradientOf(length))
    return derivatives
  }
  const { window } = model.goals[q]
  if (!pass.workshop.end || index < pass.end!.index - 1 || (window && window !== 'last')) return total
  const atEnd = index === pass.end!.index && site.tape.until === pass.last!.until
  const byPeriods = followsTrend
    ? trend
    : period * (atEnd ? answer.rate : 0) + total[model.constants.length + CLOCK.left]
  addScaled(total, byPeriods, gradientOf(graph.div(horizon, length)))
  return total
}
