import { evaluateConstant, type Expr, type Model } from './model/index.ts'
import type { Diagnostic } from './types.ts'

/** Reports the forms that the language has and the methods cannot solve yet. Returns whether there is any. */
export function refuseNotYet(model: Model, diagnostics: Diagnostic[]): boolean {
  const { goals, goal, jumps } = model
  const values = model.constants.map(({ value }) => value)
  const forms = {
    'States declared by “state”': model.fast.some(({ undivided }) => undivided),
    'A model with no period': model.periodSource === 'none',
    '“horizon = inf”': values[model.horizonIndex] === Infinity,
    'A jump of a slow state': jumps.some(({ target }) => target === 'slow'),
    'A jump with “when”': jumps.some(({ condition }) => condition),
    'A jump that starts after the first period': jumps.some(
      ({ phase }) => phase && evaluateConstant(phase, values) >= values[model.periodIndex],
    ),
    'Several goals': goals.length > 1,
    'The goals “max” and “min”': goal.kind === 'max' || goal.kind === 'min',
    'A goal with “over”': goal.window !== null,
    '“final” or “time” of a fast state or of t': /final|time/.test(goal.kind) && isQuick(goal.expression),
  }
  const found = Object.entries(forms).filter(([, isUsed]) => isUsed)
  for (const [form] of found)
    diagnostics.push({ severity: 'error', code: 'unsupported', message: `${form} cannot be solved yet.` })
  return found.length > 0
}

function isQuick(root: Expr): boolean {
  const parts = new Set([root])
  for (const part of parts) if ('args' in part) for (const arg of part.args) parts.add(arg)
  return [...parts].some(({ op }) => op === 'fast' || op === 'time')
}
