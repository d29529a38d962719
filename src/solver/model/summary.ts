import type { ModelSummary } from '../types.ts'
import type { Model } from './types.ts'

export function summarise(model: Model): ModelSummary {
  const horizon = model.constants[model.horizonIndex].value
  return {
    title: model.title,
    slow: model.slow.map(({ name }) => name),
    fast: model.fast.filter(({ undivided }) => !undivided).map(({ name }) => name),
    states: [...model.slow, ...model.fast].map(({ name }) => name),
    period: model.constants[model.periodIndex].value,
    periodSource: model.periodSource,
    ...(horizon < Infinity ? { horizon } : { horizon: 0, untilSettled: true }),
    goal: { kind: model.goal.kind, text: model.goal.text },
    reference: model.reference,
  }
}

/** The parameters' values. `Object.fromEntries` makes own properties, so `__proto__` is a name like any other. */
export function parametersOf({ constants, periodIndex, horizonIndex }: Model): Record<string, number> {
  const parameters = constants.filter((_, index) => index !== periodIndex && index !== horizonIndex)
  return Object.fromEntries(parameters.map(({ name, value }) => [name, value]))
}
