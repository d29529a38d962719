import { EPSILON } from '../algebra/vector.ts'

/** How far a time may be from what was meant, relative to its size: it and the period have each been rounded twice. */
export const TIME_BLUR = 4 * EPSILON

/** The period that holds a time. One that only rounding parts from the start of a period lies on it. */
export function placeOf(time: number, period: number): { index: number; phase: number } {
  // The remainder of two doubles is exact, where time − index·period would be rounded as the time is.
  const phase = time % period
  const index = Math.round((time - phase) / period)
  if (phase > period / 2 && period - phase <= TIME_BLUR * time) return { index: index + 1, phase: 0 }
  return { index, phase: phase <= TIME_BLUR * time ? 0 : phase }
}
