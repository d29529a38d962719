import { expect } from 'vitest'
import { convert } from '../../../src/solver/index.ts'
import { applyOperator, readModel } from '../../../src/solver/model/index.ts'

const GUESS = /^The (horizon|goal) is guessed/

/** A converted file, with its model's formulas at hand. `notices` leaves out the guesses that nearly all files need. */
export async function converted(file, fileName) {
  const { text, diagnostics } = await convert(file, { fileName })
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([])
  const { model } = readModel(text)

  /** At `point.t`, with the states at their start unless `point` gives them. */
  function value(expression, point = {}, set = {}) {
    const { model, diagnostics } = readModel(text, { expressions: [expression], set })
    expect(model, JSON.stringify(diagnostics)).not.toBeNull()
    function evaluate(expr) {
      if (expr.op === 'number') return expr.value
      if (expr.op === 'time') return point.t ?? 0
      if (expr.op === 'constant') return model.constants[expr.index].value
      if (expr.op === 'fast') return point[model.fast[expr.index].name] ?? evaluate(model.fast[expr.index].start)
      return applyOperator(expr.op, expr.args.map(evaluate))
    }
    return evaluate(model.expressions[0])
  }

  return {
    text,
    value,
    diagnostics,
    notices: diagnostics.filter(({ message }) => !GUESS.test(message)),
    jumps: text.split('\n').filter((line) => line.startsWith('jump ')),
    period: model.periodSource === 'none' ? null : model.constants[model.periodIndex].value,
    horizon: model.constants[model.horizonIndex].value,
  }
}

export async function expectRefusal(file, fileName, code, line, words) {
  const { text, diagnostics } = await convert(file, { fileName })
  expect(text).toBeNull()
  expect(diagnostics).toEqual([{ severity: 'error', code, line, message: expect.stringContaining(words) }])
}

const MATHML = 'xmlns="http://www.w3.org/1998/Math/MathML"'

/** MathML from nested lists: ['plus', 'x', 1]. A string that begins with `<` stands as it is. */
export function ml(term) {
  if (typeof term === 'number') return `<cn>${term}</cn>`
  if (typeof term === 'string') return term.startsWith('<') ? term : `<ci> ${term} </ci>`
  const [head, ...args] = term
  return `<apply>${head.startsWith('<') ? head : `<${head}/>`}${args.map(ml).join('')}</apply>`
}

export const math = (...terms) => `<math ${MATHML}>${terms.map(ml).join('')}</math>`
