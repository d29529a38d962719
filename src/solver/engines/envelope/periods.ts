import { addScaled, EPSILON, type Vector, zeros } from '../../algebra/vector.ts'
import type { Problem } from '../../compile/problem.ts'
import { Derivative } from '../../flow/derivative.ts'
import { Flow } from '../../flow/flow.ts'
import { lagrange } from '../../flow/stepping/polynomials.ts'
import type { Tape } from '../../flow/tape.ts'
import type { Meter } from '../../meter.ts'
import { Trouble, trying } from '../../trouble.ts'
import type { Envelope, EnvelopeLink } from '../../types.ts'
import { SAFETY } from './assess.ts'

/** How many numbers the starts of periods that have been reached may take up. */
const KEPT_STARTS = 2e6
/** A march that meets trouble is tried again to these shares short of it. */
const SHORT_OF_TROUBLE = [1e-4, 1e-2, 0.5]
/** An integral's steps are judged by this share of its rough size in the first period, as a pass's first are. */
const SURVEY_SHARE = 0.01
/** An estimate passes through zero where the error need not, so each step keeps this share of the one before. */
const MEMORY = 0.8
/** A block's polynomial, or the search for an event, rounds a state about this many times. */
const ROUNDINGS = 8
/** Signed estimates can cancel, and leave out Newton's remainders. None is believed below this share of the tolerance. */
const LEAST_BELIEVED = 0.01

/** One period of a run, and how far its states may be off. */
export interface Period {
  tape: Tape
  /** By state, at the end of each step. */
  errors: { until: number; sizes: Vector }[]
  /** What ended it early. */
  trouble: Trouble | null
}

/** The states at the start of a period, and signed errors whose sizes add up. */
interface Start {
  x: Vector
  errors: Vector[]
}

/** Marches the periods of an envelope again. The problem may have integrals of its own, which start each period at 0. */
export class Replay {
  readonly flow: Flow
  readonly derivative: Derivative
  readonly envelope: Envelope
  /** The index of the period after the last. */
  readonly count: number
  private readonly starts = new Map<number, Start>()
  /** How often the states had been rounded by the end of each link. */
  private readonly roundings = new Map<EnvelopeLink, number>()
  private readonly integralScale: Vector
  private readonly inclusive: boolean
  private guide: Tape | null = null

  /** With `inclusive`, the events at the very end still happen. */
  constructor(problem: Problem, meter: Meter, envelope: Envelope, inclusive = false) {
    this.flow = new Flow(problem, meter, envelope.degree)
    this.derivative = new Derivative(this.flow)
    this.envelope = envelope
    this.count = envelope.links.at(-1)!.to
    this.inclusive = inclusive
    let roundings = 0
    for (const link of envelope.links)
      this.roundings.set(link, (roundings += link.block ? ROUNDINGS : link.to - link.from))
    const [own, all] = [problem.model.slow.length, problem.slow.rates.length]
    const survey = all > own ? trying(() => this.flow.survey(this.widened(envelope.links[0].start))) : null
    this.integralScale =
      survey instanceof Float64Array ? survey.slice(own, all).map((size) => SURVEY_SHARE * size) : zeros(all - own)
  }

  linkOf(index: number): EnvelopeLink {
    const { links } = this.envelope
    let [low, high] = [0, links.length - 1]
    while (low < high) {
      const middle = (low + high) >> 1
      if (index < links[middle].to) high = middle
      else low = middle + 1
    }
    return links[low]
  }

  /** Costs one march, and those from the nearest known start before it. */
  period(index: number): Period {
    const link = this.linkOf(index)
    const anchor = link.block ? index - ((index - link.from) % link.block.stride) : link.from
    let first = index
    while (first > anchor && !this.starts.has(first)) first--
    let start = first > anchor ? this.starts.get(first)! : this.anchored(link, anchor)
    for (let next = first; ; next++) {
      const errors = start.errors.map((error) => error.slice())
      const period = this.withErrors(this.march(start.x, next, link), errors, link)
      if (period.trouble && next < index) throw period.trouble
      start = { x: this.withoutIntegrals(period.tape.end), errors: errors.map((error) => this.withoutIntegrals(error)) }
      if (this.starts.size * this.flow.size * (1 + errors.length) > KEPT_STARTS) this.starts.clear()
      if (!period.trouble && (link.block?.stride ?? Infinity) > 1) this.starts.set(next + 1, start)
      if (next === index) return period
    }
  }

  private anchored({ from, to, start, errors, block }: EnvelopeLink, index: number): Start {
    const x = this.widened(start)
    const gain = zeros(x.length)
    if (block) {
      const weights = lagrange([0, ...block.nodes], (index - from) / (to - from))
      block.gains.forEach((stage, j) => addScaled(gain, weights[j + 1], this.widened(stage)))
    }
    addScaled(x, 1, gain)
    return { x, errors: errors.map((error) => this.widened(error)) }
  }

  private widened(own: number[]): Vector {
    const { model, slow } = this.flow.problem
    const x = zeros(this.flow.size)
    x.set(own.slice(0, model.slow.length))
    x.set(own.slice(model.slow.length), slow.rates.length)
    return x
  }

  private withoutIntegrals(x: Vector): Vector {
    const { model, slow } = this.flow.problem
    return x.slice().fill(0, model.slow.length, slow.rates.length)
  }

  private march(x: Vector, index: number, link: EnvelopeLink): Omit<Period, 'errors'> {
    const { flow, envelope } = this
    const { model, period } = flow.problem
    const scale = this.widened(link.scale)
    scale.set(this.integralScale, model.slow.length)
    const options = { tolerance: envelope.tolerance, scale, checked: true, guide: this.guide }
    const until = (time: number | null): Tape | Trouble => {
      const ending = time === null ? undefined : { time, inclusive: this.inclusive }
      return trying(() => flow.march(x, { index, drift: 0, left: Infinity }, { ...options, ending }))
    }
    const tape = until(index === this.count - 1 ? envelope.lastPhase : null)
    if (!(tape instanceof Trouble)) return { tape: (this.guide = tape), trouble: null }
    for (const share of SHORT_OF_TROUBLE) {
      const part = until(Math.max(0, tape.time! - index * period) * (1 - share))
      if (!(part instanceof Trouble)) return { tape: part, trouble: tape }
    }
    throw tape
  }

  /** Carries `carried` through the tape. The last of them picks up the steps' own errors. */
  private withErrors({ tape, trouble }: Omit<Period, 'errors'>, carried: Vector[], link: EnvelopeLink): Period {
    // Equal drifts are rounded alike, so their errors add up for as long as the state remains what it is.
    const floor = this.widened(link.scale).map((scale, k) => {
      const size = Math.max(tape.peaks[k], scale)
      const lasting = Math.min(this.roundings.get(link)!, size / Math.max(scale, tape.travel[k]) || 0)
      return tape.noise[k] + size * (EPSILON * (ROUNDINGS + lasting / 2) + LEAST_BELIEVED * this.envelope.tolerance)
    })
    const largest = zeros(tape.start.length)
    const errors: Period['errors'] = []
    const raise = (): void => {
      for (let k = 0; k < largest.length; k++) {
        let sum = 0
        for (const error of carried) sum += Math.abs(error[k])
        largest[k] = Math.max(MEMORY * largest[k], sum)
      }
    }
    const note = (until: number): void => {
      raise()
      errors.push({ until, sizes: largest.map((size, k) => SAFETY * size + floor[k]) })
    }
    raise()
    const last = carried.length - 1
    this.derivative.forward(
      tape,
      carried.map((change, n) =>
        n < last ? { change } : { change, withErrors: true, onStep: ({ t, h }) => note(t + h) },
      ),
    )
    note(Infinity)
    return { tape, errors, trouble }
  }
}
