import { EPSILON } from '../algebra/vector.ts'
import type { Problem } from '../compile/problem.ts'
import type { Expr, Model } from '../model/index.ts'

/** Where a run ends: in the period with this index, at this phase. */
export interface End {
  index: number
  phase: number
  /** How far the rounding of the horizon leaves that phase in doubt. */
  blur: number
}

/** Null for an open horizon. One that only rounding parts from a whole number of periods is meant to be one. */
export function endOf({ horizon, period, model }: Problem): End | null {
  if (horizon === Infinity) return null
  const { definition, value } = model.constants[model.horizonIndex]
  const count = horizon === value ? periodsAsWritten(definition, model) : NaN
  const periods = Number.isNaN(count) ? horizon / period : count
  const whole = Math.round(periods)
  if (whole > 0 && Math.abs(periods - whole) <= 4 * EPSILON * periods)
    return { index: whole - 1, phase: period, blur: 0 }
  const index = Math.floor(periods)
  if (!Number.isNaN(count)) return { index, phase: (count - index) * period, blur: 0 }
  const isExact = index === 0 || (definition.op === 'number' && Number.isInteger(period))
  return { index, phase: horizon - index * period, blur: isExact ? 0 : 2 * EPSILON * horizon }
}

/** The N of a horizon that is written as N·period, which the product would round. */
function periodsAsWritten(horizon: Expr, { constants, periodIndex }: Model): number {
  const isPeriod = (factor: Expr): boolean => factor.op === 'constant' && factor.index === periodIndex
  if (horizon.op !== 'mul' || !horizon.args.some(isPeriod)) return NaN
  const count = horizon.args[isPeriod(horizon.args[0]) ? 1 : 0]
  const written = count.op === 'constant' ? constants[count.index].definition : count
  return written.op === 'number' ? written.value : NaN
}

/** The periods from the start of one to the horizon. */
export function periodsLeft(end: End | null, index: number, period: number): number {
  return end ? end.index - index + end.phase / period : Infinity
}
