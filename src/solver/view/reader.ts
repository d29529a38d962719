import { absoluteDot, EPSILON, type Vector } from '../algebra/vector.ts'
import { operation } from '../compile/clock.ts'
import type { Node } from '../compile/graph.ts'
import type { Request } from '../compile/problem.ts'
import type { Period, Replay } from '../engines/envelope/periods.ts'
import { PeakFinder } from '../flow/peaks.ts'
import type { Leg, Tape } from '../flow/tape.ts'
import type { Expr } from '../model/index.ts'
import { Trouble, trying } from '../trouble.ts'

export type Valued = [value: number, error: number]
export type Statistic = 'min' | 'max' | 'mean'

/** A place on a tape, and the states there. */
export interface Moment {
  phase: number
  leg: Leg
  x: Vector
}

/**
 * What the equations need for an expression to be read. Its integral gives the mean, and also makes the steps follow
 * whatever it does, however narrow. A lowest value is the highest of its negative.
 */
export function requestFor(expression: Expr, statistic?: Statistic, integrated = statistic !== undefined): Request {
  return {
    name: 'a traced expression',
    window: null,
    integrand: integrated ? expression : undefined,
    expression: () => (statistic === 'min' ? operation('neg', expression) : expression),
    at: statistic ? 'peak' : 'end',
  }
}

/** Reads a problem's quantities, by their index, off the periods of a replay. */
export class Reader {
  private readonly replay: Replay
  private readonly finders: PeakFinder[] = []

  constructor(replay: Replay) {
    this.replay = replay
  }

  /** Phases are in rising order. One that lies within `blur` before an event is meant to lie on it, and so after it. */
  moments(tape: Tape, phases: number[], blur = 0): Moment[] {
    let n = 0
    const places = phases.map((phase) => {
      while (tape.legs[n + 1]?.from <= phase + blur) n++
      return { phase: Math.max(phase, tape.legs[n].from), leg: tape.legs[n] }
    })
    const snapped = places.map(({ phase }) => phase)
    return this.replay.flow.sample(tape, snapped, true).map((x, i) => ({ ...places[i], x }))
  }

  /** NaN where the expression has no value. */
  value(period: Period, node: Node, { phase, leg, x }: Moment): Valued {
    const sizes = errorsAt(period, phase)
    if (node.op === 'slow' || node.op === 'fast') {
      const k = node.value + (node.op === 'fast' ? this.replay.flow.problem.slow.rates.length : 0)
      return rounded(x[k], sizes[k])
    }
    const reading = trying(() => this.replay.derivative.read(node, period.tape.place, leg.modes, phase, x, false))
    return reading instanceof Trouble ? [NaN, NaN] : rounded(reading.value, absoluteDot(reading.byState, sizes))
  }

  /** Of the quantity that `requestFor` made for this statistic. A mean is of the `q`th integral. */
  statistic(period: Period, q: number, statistic: Statistic): Valued {
    const { tape, errors } = period
    const { flow } = this.replay
    const { model, quantities } = flow.problem
    if (statistic === 'mean') {
      const k = model.slow.length + q
      return rounded(tape.gain[k] / tape.until, errors.at(-1)!.sizes[k] / tape.until)
    }
    // What comes before a jump at its very start belongs to the period before.
    const lasting = { ...tape, legs: tape.legs.filter(({ steps }) => steps.length > 0) }
    const peak = (this.finders[q] ??= new PeakFinder(flow, quantities[q])).find(lasting)
    if (!peak) return [NaN, NaN]
    const { legs, until, end } = peak.cut().tape
    const [, error] = this.value(period, quantities[q].value, { phase: until, leg: legs.at(-1)!, x: end })
    return [statistic === 'max' ? peak.value : -peak.value, error]
  }
}

/** Those of the step after the one that holds the phase, which include what an event between them does. */
function errorsAt({ errors }: Period, phase: number): Vector {
  let [low, high] = [0, errors.length - 1]
  while (low < high) {
    const middle = (low + high) >> 1
    if (errors[middle].until < phase) low = middle + 1
    else high = middle
  }
  return errors[Math.min(low + 1, errors.length - 1)].sizes
}

/** An expression takes a few roundings of its own. */
function rounded(value: number, error: number): Valued {
  return [value, error + 4 * EPSILON * Math.abs(value)]
}
