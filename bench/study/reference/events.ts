import type { Flow, Point } from './flow.ts'

export const NO_EVENT = -1
/** The step is too long to tell what its guards did. */
export const UNCLEAR = -2

/** Twice the time in which a closing guard would reach zero. Far beyond its root the field is no longer the model's. */
export function reach({ gap, gapRate }: Point): number {
  let longest = Infinity
  for (let i = 0; i < gap.length; i++) if (gapRate[i] < 0) longest = Math.min(longest, (2 * gap[i]) / -gapRate[i])
  return Math.max(longest, 1e-6)
}

/** The guard that changes sign first between two points. */
export function firstEvent(from: Point, to: Point): number {
  const h = to.local - from.local
  let event = NO_EVENT
  let earliest = Infinity
  for (let i = 0; i < from.gap.length; i++) {
    const closing = from.gapRate[i] < 0
    if (to.gap[i] < 0) {
      if (!closing || to.gapRate[i] >= 0) return UNCLEAR
      const fraction = from.gap[i] / (from.gap[i] - to.gap[i])
      if (fraction < earliest) [event, earliest] = [i, fraction]
    } else if (closing && to.gapRate[i] > 0) {
      // A convex gap lies above its two tangents. If both can reach zero, it may have dipped below and come back.
      if (from.gap[i] / -from.gapRate[i] + to.gap[i] / to.gapRate[i] < 1.5 * h) return UNCLEAR
    }
  }
  return event
}

/** Moves `to` back onto the guard's root by Newton's method in a bracket. False if another guard came first. */
export function landOnEvent(flow: Flow, from: Point, to: Point, event: number): boolean {
  let low = from.local
  let high = to.local
  const fraction = Math.max(0, from.gap[event] / (from.gap[event] - to.gap[event]))
  flow.advance(from, fraction * (high - low), to)
  for (let iteration = 0; iteration < 60 && Math.abs(to.gap[event]) > 2e-16; iteration++) {
    if (to.gap[event] > 0) low = to.local
    else high = to.local
    const newton = to.local - to.gap[event] / to.gapRate[event]
    const h = (newton >= low && newton <= high ? newton : (low + high) / 2) - to.local
    if (Math.abs(h) < 1e-15) break
    flow.advance(to, h, to)
  }
  return to.gap.every((gap, i) => i === event || gap >= 0)
}
