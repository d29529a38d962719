import type { Meter } from '../../meter.ts'
import { brief, Trouble } from '../../trouble.ts'
import type { Workshop } from './workshop.ts'

/** With no end in sight, a pass goes on for this share of the resolve limit, and for no less than a start-up may need. */
const PATIENCE = { share: 0.05, evaluations: 2e6, marches: 2000 }
/** A pass is stopped once it has cost this many times the limit, whatever was predicted. */
const OVERRUN = 3
/** Blocks are tried from a roughness of 1. A ringing that they would damp may have to fall to this before they succeed. */
const SETTLED = 1e-4

/** Trouble that no finer level would mend. */
export class Refusal extends Trouble {}

/** Keeps a pass that cannot skip periods within the resolve limit. */
export class Patience {
  private readonly meter: Meter
  private readonly limit: number
  private readonly first: number
  private readonly patience: number
  /** Where the pass last went at a pace that it could keep up to the end. */
  private since: { index: number; evaluations: number; marches: number; seconds: number }
  private earlier: { index: number; roughness: number } | null = null
  private reprieve = 0

  constructor(meter: Meter, limit: number) {
    this.meter = meter
    this.limit = limit
    this.patience = Math.max(PATIENCE.share * limit, PATIENCE.evaluations)
    this.first = meter.work.evaluations
    this.since = this.now(0)
  }

  /**
   * Notes how far the pass has got. If it should stop, returns what the rest would take. A pass that `mayEnd` any moment,
   * or whose `roughness` falls quickly enough for blocks to take over, is let go on.
   */
  check(index: number, left: number, roughness: number, mayEnd: boolean): string | null {
    const { since, limit, patience } = this
    const now = this.now(index)
    const [spent, total] = [now.evaluations - since.evaluations, now.evaluations - this.first]
    const pace = spent / (index - since.index)
    if (total + pace * left <= limit) return this.resume(index)
    const overrun = total > Math.max(OVERRUN * limit, 4 * patience)
    if (!overrun && spent < patience / 2) this.earlier = { index, roughness }
    if (!overrun && (spent < patience || now.marches - since.marches < PATIENCE.marches || index < this.reprieve))
      return null
    const { earlier } = this
    const fall = earlier ? Math.log(earlier.roughness / roughness) / (index - earlier.index) : NaN
    const settling = Math.max(1, Math.log(roughness / SETTLED)) / fall
    if (!overrun && (mayEnd ? total < limit : settling > 0 && total + pace * settling <= limit)) {
      this.earlier = { index, roughness }
      this.reprieve = index + (index - since.index) / 2
      return null
    }
    if (left === Infinity || mayEnd) return `The resolve limit was reached after ${brief(index)} periods.`
    const time = duration(((now.seconds - since.seconds) * left) / (index - since.index))
    return `Marching the other ${brief(left, 2)} periods would take about ${time} (${brief(pace * left, 2)} evaluations), which is past the resolve limit.`
  }

  /** Whether the pass has gone on for long without headway. */
  get isSpent(): boolean {
    return this.meter.work.evaluations - this.since.evaluations >= this.patience
  }

  /** Lets the pass march so many more periods, if the limit has room for them. */
  extend(index: number, periods: number): boolean {
    const affords = periods <= this.affordable(index)
    if (affords) this.reprieve = index + periods
    return affords
  }

  /** How many more periods the limit has room for, at the pace of the latest. */
  affordable(index: number): number {
    const { evaluations } = this.meter.work
    const pace = (evaluations - this.since.evaluations) / (index - this.since.index)
    return (this.limit - (evaluations - this.first)) / pace
  }

  /** The pass has made headway. */
  resume(index: number): null {
    this.since = this.now(index)
    this.earlier = null
    return null
  }

  private now(index: number): Patience['since'] {
    const { work, seconds } = this.meter
    return { index, evaluations: work.evaluations, marches: work.periods, seconds }
  }
}

/** Why a pass does not skip periods, from the `time` on. A mode that grows is the first reason. */
export function obstacleOf(
  { flow, problem }: Workshop,
  instability: Trouble | null,
  rings: boolean,
  time: number,
): Trouble {
  if (instability) return instability
  if (rings)
    return new Trouble(
      'no-periodic-orbit',
      'The motion rings: a free oscillation in it dies away too slowly, or not at all.',
    ).when(time)
  if (!flow.drifts)
    return new Trouble('no-periodic-orbit', 'The motion does not settle into one that repeats with the period.').when(
      time,
    )
  return new Trouble(
    'not-periodic',
    `The equations change too much from one period of ${brief(problem.period, 6)} to the next.`,
  ).when(time)
}

/** `excess` says what going on would take. */
export function refusalOf({ code, message, time }: Trouble, excess: string, hasEnd: boolean): Refusal {
  const remedy = hasEnd ? 'End the horizon earlier, or raise the resolve limit.' : 'Give a finite horizon.'
  return new Refusal(code, `${message} ${excess} ${remedy}`).when(time!)
}

export function stillDrifting(index: number): string {
  return `It is still drifting after ${brief(index, 1)} periods.`
}

export function uncountable(time: number): Refusal {
  return new Refusal(
    'limit-reached',
    'Something happens here that needs single periods, but so late in the run a double cannot tell one from the next. ' +
      'Speed the slow rates up by some factor, and scale the result back.',
  ).when(time)
}

function duration(seconds: number): string {
  const units: [name: string, length: number][] = [
    ['years', 31_557_600],
    ['days', 86_400],
    ['hours', 3600],
    ['minutes', 60],
  ]
  const [name, length] = units.find(([, size]) => seconds >= 2 * size) ?? ['seconds', 1]
  return `${brief(seconds / length, 2)} ${name}`
}
