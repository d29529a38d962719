import { type Flow, Point } from './flow.ts'
import { March } from './integrate.ts'
import type { System } from './system.ts'

/** What to note on a march. Times are in periods. */
export interface Brief {
  system: System
  start: number[]
  periods: number
  /** The state whose extremes and passage are noted. */
  watched: number
  /** The stretch over which the integral and the extremes are taken. */
  from: number
  to: number
  /** 1 for the largest value, −1 for the least, or 0 for neither. */
  sense: number
  /** Ends the march where the watched state first reaches this in that sense. */
  level?: number
}

export interface Findings {
  final: number
  finalRate: number
  integral: number
  /** The integral over the last whole period that was marched. */
  lastIntegral: number
  extreme: number
  /** When `level` was reached. */
  time: number
}

/** Short enough that the watched state turns at most once in a step. */
const LONGEST_STEP = 1 / 8

/** The root of a function that rises through zero between two points, by the Illinois rule. */
export function root(f: (x: number) => number, low: number, high: number, within: number): number {
  let [below, above] = [f(low), f(high)]
  let [x, side] = [low, 0]
  for (let i = 0; i < 200 && below < 0 && above >= 0; i++) {
    const before = x
    x = low - (below * (high - low)) / (above - below)
    const value = f(x)
    if (value === 0 || Math.abs(x - before) <= within) break
    if (value < 0) [low, below, above, side] = [x, value, side < 0 ? above / 2 : above, -1]
    else [high, above, below, side] = [x, value, side > 0 ? below / 2 : below, 1]
  }
  return x
}

/** Marches through every period, and notes all that a goal can ask for. */
export function survey(brief: Brief, tolerance: number): Findings {
  const { start, periods, watched, sense, level } = brief
  const system = sense === 0 ? brief.system : { stepLimit: () => LONGEST_STEP, ...brief.system }
  const march = new March({ system, eps: 1, slow: [], fast: start, onOrbit: false, periods }, tolerance)
  const inner = new Point(start.length + 1, system.guards?.length ?? 0)
  const last = start.length
  let [integral, lastIntegral, best, time] = [0, 0, -Infinity, NaN]

  march.onStep = (flow: Flow, from: Point, to: Point): void => {
    const { cycle } = flow.at
    const phase = flow.at.phase - flow.at.local + from.local
    const h = to.local - from.local
    const [low, high] = [Math.max(0, brief.from - cycle - phase), Math.min(h, brief.to - cycle - phase)]
    if (low >= high || time >= 0) return
    const at = (offset: number): Point => {
      if (offset === 0 || offset === h) return offset === 0 ? from : to
      flow.advance(from, offset, inner)
      return inner
    }
    integral += at(high).x[last] - at(low).x[last]
    if (sense === 0) return

    const height = (offset: number): number => sense * at(offset).x[watched]
    const fall = (offset: number): number => -sense * at(offset).dx[watched]
    const ends = Math.max(height(low), height(high))
    const mayTurn = fall(low) < 0 && fall(high) > 0 && ends + h * (fall(high) - fall(low)) > best
    const top = mayTurn ? root(fall, low, high, 1e-9) : high
    best = Math.max(best, ends, height(top))
    if (level !== undefined && best >= sense * level)
      time = cycle + phase + root((offset) => height(offset) - sense * level, low, top, 1e-15)
  }

  for (let cycle = 0; cycle < periods && !(time >= 0); cycle++) {
    march.here.x[last] = 0
    march.period(cycle, Math.min(1, periods - cycle))
    if (cycle + 1 <= periods) lastIntegral = march.here.x[last]
  }
  const { x, dx } = march.here
  return { final: x[watched], finalRate: dx[watched], integral, lastIntegral, extreme: sense * best, time }
}
