import type { DiagnosticCode } from '../../../src/solver/types.ts'
import type { Random } from '../random.ts'
import type { Truth } from '../truth.ts'

/** A model whose time is counted in periods. Its text may use `n` (t/period), `theta` (2πn) and `phase` (0 to 1). */
export interface Written {
  parameters: Record<string, number>
  /** Each state's start value, and its rate per period. */
  states: Record<string, [start: number, rate: string]>
  /** Jumps, named expressions and whatever else is to stand as it is. */
  lines?: string[]
  /** The states to declare `slow`, the others being `fast`. Without it, all are declared by `state`. */
  slow?: string[]
  /** Infinite for a settled cycle. */
  periods: number
  /** The claims about the motion that may be true of it. */
  mayReport?: DiagnosticCode[]
}

export interface Posed extends Written {
  goals: string[]
  /** One for each goal, with times in periods. */
  truths: () => Truth[]
}

/** Unlike a `Family`, it draws its own horizon and goals. */
export interface HardFamily {
  name: string
  draw: (random: Random) => Posed
}

/** Beyond this many periods, the period and the horizon are drawn such that their product is exact. */
export const EXACT_FROM = 2e4

/** A number of periods, which is whole half of the time. */
export function drawPeriods(random: Random, low: number, high: number): number {
  const whole = Math.ceil(random.logBetween(low, high))
  if (random.chance(0.5)) return whole
  return whole + (whole >= EXACT_FROM ? random.whole(1, 7) / 8 : (2 * random.whole(0, 499) + 1) / 1000)
}

/** A closed form, which rounding leaves good to this share of `size`. */
export const exact = (value: number, size = value): Truth => ({ value, uncertainty: 2e-14 * Math.abs(size) })
