import { globSync, readFileSync } from 'node:fs'
import { expect } from 'vitest'
import { applyOperator, readModel } from '../../../src/solver/model/index.ts'

export const EXAMPLES = globSync('examples/*.model').map((path) => ({ path, text: readFileSync(path, 'utf8') }))

/** Eight sound lines, so a line that is added is line 9. */
export const BASE = `period = 1
horizon = 10
param k = 2, damping = 0.5
slow y = 0
fast u = 0, u' = 0
y' = u^2
u'' = -k*u
goal final(y)
`

export function read(text, overrides?) {
  const { model, diagnostics } = readModel(text, overrides)
  expect(diagnostics).toEqual([])
  return model
}

export function evaluate(expr, model, point) {
  if (expr.op === 'number') return expr.value
  if (expr.op === 'time') return point.t
  if (expr.op === 'constant') return model.constants[expr.index].value
  if (expr.op === 'slow' || expr.op === 'fast') return point[model[expr.op][expr.index].name]
  return applyOperator(
    expr.op,
    expr.args.map((arg) => evaluate(arg, model, point)),
  )
}

/** The value of an expression beside the base model and `definitions`, at t = 0.25, y = 3, u = 5, u' = 7. */
export function valueOf(expression, definitions = '') {
  const model = read(`${BASE}${definitions}\nslow probe = 0\nprobe' = ${expression}`)
  return evaluate(model.slow.at(-1).rate, model, { t: 0.25, y: 3, u: 5, "u'": 7 })
}

/** A model without what depends on its spelling and layout. */
export function meaningOf(model) {
  return JSON.parse(JSON.stringify(model, (key, value) => (key === 'at' || key === 'text' ? undefined : value)))
}
