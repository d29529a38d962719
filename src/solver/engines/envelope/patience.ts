import type { Meter } from '../../meter.ts'
import { brief, Trouble } from '../../trouble.ts'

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
  /** Where the pass last went at a pace that it could keep up to the end. */
  private since: { index: number; evaluations: number; marches: number; seconds: number }
  private earlier: { index: number; roughness: number } | null = null
  private reprieve = 0

  constructor(meter: Meter, limit: number) {
    this.meter = meter
    this.limit = limit
    this.first = meter.work.evaluations
    this.since = this.now(0)
  }

  /**
   * Notes how far the pass has got. If it should stop, returns what the rest would take. A pass that `mayEnd` any moment,
   * or whose `roughness` falls quickly enough for blocks to take over, is let go on.
   */
  check(index: number, left: number, roughness: number, mayEnd: boolean): string | null {
    const { since, limit } = this
    const now = this.now(index)
    const [spent, total] = [now.evaluations - since.evaluations, now.evaluations - this.first]
    const pace = spent / (index - since.index)
    const patience = Math.max(PATIENCE.share * limit, PATIENCE.evaluations)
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
