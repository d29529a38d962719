import type { ModelSummary } from '../types.ts'
import type { Model } from './types.ts'

export function summarise(model: Model): ModelSummary {
  return {
    title: model.title,
    slow: model.slow.map(({ name }) => name),
    fast: model.fast.map(({ name }) => name),
    period: model.constants[model.periodIndex].value,
    horizon: model.constants[model.horizonIndex].value,
    goal: { kind: model.goal.kind, text: model.goal.text },
    reference: model.reference,
  }
}

/** The parameters' values. `Object.fromEntries` makes own properties, so `__proto__` is a name like any other. */
export function parametersOf({ constants, periodIndex, horizonIndex }: Model): Record<string, number> {
  const parameters = constants.filter((_, index) => index !== periodIndex && index !== horizonIndex)
  return Object.fromEntries(parameters.map(({ name, value }) => [name, value]))
}
