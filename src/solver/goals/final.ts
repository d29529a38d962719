import { type GoalDefinition, valueAt } from './goal.ts'

/** An expression at the horizon, before any jump there. */
export const final: GoalDefinition = {
  request: ({ text, expression }) => ({ name: text, expression: () => expression, at: 'end', window: null }),
  answer: (site) => valueAt(site),
}
