import { operation } from '../compile/clock.ts'
import { type GoalDefinition, valueAt } from './goal.ts'

/** The highest point of sign·E. Integrating E beside the states makes the steps follow it as they follow them. */
function extreme(sign: 1 | -1): GoalDefinition {
  return {
    request: ({ text, expression, window }) => ({
      name: text,
      integrand: expression,
      expression: () => (sign > 0 ? expression : operation('neg', expression)),
      at: 'peak',
      window,
    }),
    answer: (site) => valueAt(site, sign),
  }
}

export const max = extreme(1)
export const min = extreme(-1)
