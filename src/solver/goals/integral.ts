import { type GoalDefinition, valueAt } from './goal.ts'

/** An integral is one more state, which grows within the window and is read at the horizon. */
export const integral: GoalDefinition = {
  request: ({ text, expression, window }) => ({
    name: text,
    integrand: expression,
    expression: (sum) => sum,
    at: 'end',
    window,
  }),
  answer: (site) => valueAt(site),
}
