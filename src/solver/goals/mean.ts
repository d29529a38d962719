import { operation } from '../compile/clock.ts'
import type { Expr, Goal, Model } from '../model/index.ts'
import type { GoalDefinition } from './goal.ts'
import { integral } from './integral.ts'

/** An integral over the length of its window. */
export const mean: GoalDefinition = {
  ...integral,
  request: (goal, model) => ({
    ...integral.request(goal, model),
    expression: (sum) => operation('div', sum, lengthOf(goal, model)),
  }),
}

function lengthOf({ window }: Goal, { constants, periodIndex, horizonIndex }: Model): Expr {
  if (window && window !== 'last') return operation('sub', window.to, window.from)
  const isOnePeriod = window === 'last' && constants[periodIndex].value <= constants[horizonIndex].value
  return { op: 'constant', index: isOnePeriod ? periodIndex : horizonIndex }
}
