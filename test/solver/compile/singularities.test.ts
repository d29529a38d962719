import { describe, expect, test } from 'vitest'
import { Interpreter } from '../../../src/solver/compile/evaluate.ts'
import { byStates } from '../../../src/solver/compile/derive.ts'
import { Graph } from '../../../src/solver/compile/graph.ts'
import { Lowering } from '../../../src/solver/compile/lower.ts'
import { parametersOf } from '../../../src/solver/model/index.ts'
import { BASE, read } from '../model/support.ts'
import { expectClose } from '../support.ts'

const DEFINITIONS = `param Vh = 15, F = 96.485, RT = 2577, s = 8, three = 3
z = 2*(u - Vh)*F/RT
tail = 1/(1 - exp(-(u + 55)/10))
trap(x, w) = x/(exp(x/w) - 1)
rate(A, B, C, D, G) = (A + B*u)/(C + exp((u + D)/G))`

/** An expression's value, and its derivatives by u and by y. */
function valueAndSlopes(text, u, y = 2) {
  const { expressions, constants } = read(BASE + DEFINITIONS, { expressions: [text] })
  const graph = new Graph()
  const node = new Lowering(graph, null).lower(expressions[0])
  const gradient = byStates(graph, { fast: 0, slow: 2 }).gradient(node)
  const roots = [node, gradient.get(0), gradient.get(2) ?? graph.zero]
  return new Interpreter(roots).run({
    time: 0,
    slow: [y],
    fast: [u, 0],
    constants: constants.map(({ value }) => value),
  })
}

/** Each form is a·B(c·(u − root)), where B(z) = z/(eᶻ − 1) = 1 − z/2 + z²/12 − … */
describe.each([
  ['0.01*(u + 55)/(1 - exp(-(u + 55)/10))', -55, 0.1, -0.1],
  ['-0.1*(u + 50)/(exp(-(u + 50)/10) - 1)', -50, 1, -0.1],
  ['(0.1*u + 4)/(1 - exp(-0.1*u - 4))', -40, 1, -0.1],
  ['0.32*(13 - u)/(-1 + exp((13 - u)/4))', 13, 1.28, -0.25],
  ['(u + 30)/(9*(exp(0.0687*(u + 30)) - 1))', -30, 1 / (9 * 0.0687), 0.0687],
  ['(u - Vh)/(k - k*exp(Vh/s - u/s))', 15, 4, -1 / 8],
  ['y*4*(u - Vh)*F^2/RT*k/(exp(z) - 1)/F', 15, 8, (2 * 96.485) / 2577],
  ['y*z/expm1(z)', 15, 2, (2 * 96.485) / 2577],
  ['u/(1 - 1/exp(u))', 0, 1, -1],
  ['u/(exp(u/y) - 1)', 0, 2, 0.5],
  ['tail*y*(55 + u)', -55, 20, -0.1],
  ['trap(-(u + 40), 10)', -40, 10, -0.1],
  ['rate(-4, -0.1, -1, 40, -10)', -40, 1, -0.1],
  ['sqrt(u^2/(exp(u) - 1)^2)', 0, 1, 1],
  ['1/((exp(3*u) - 1)/u)', 0, 1 / 3, 3],
])('%s', (text, root, a, c) => {
  test('has its limit and its slope, and keeps its digits nearby', () => {
    for (const offset of [0, 2 ** -46, -(2 ** -30), 2 ** -17]) {
      const z = c * offset
      const [value, slope] = valueAndSlopes(text, root + offset)
      expectClose(value, a * (1 - z / 2 + (z * z) / 12), 2e-15)
      expectClose(slope, a * c * (-1 / 2 + z / 6), 2e-15)
    }
  })

  test('is unchanged far away', () => {
    for (const z of [-7, 3]) expectClose(valueAndSlopes(text, root + z / c)[0], (a * z) / Math.expm1(z), 1e-14)
  })
})

test('a true pole stays one', () => {
  for (const text of ['(u + 54)/(1 - exp(-(u + 55)/10))', 'k/(exp(k*(u + 55)) - 1)'])
    expect(Math.abs(valueAndSlopes(text, -55)[0])).toBe(Infinity)
})

test('a constant may lie on the root', () => {
  expect(parametersOf(read(`${BASE}param V = -55, a = (V + 55)/(1 - exp(-(V + 55)/10))`)).a).toBe(10)
})

test.each([
  ['exp(three*log(u) - u)', [0, 0, 0]],
  ['exp(1 + (y - 1)*log(k*u) - u)', [0, 2 * Math.E, 0]],
  ['exp((y - 1)*(log(u) - log(s)))', [0, 1 / 8, 0]],
  ['exp(log(y) + log(u)/1 + three*log(1 - u))', [0, 2, 0]],
])('%s has its limits at 0', (text, limits) => {
  expect(valueAndSlopes(text, 0)).toEqual(limits.map((limit) => expect.closeTo(limit, 14)))
})

test('the exponential of a logarithm is unchanged away from 0', () => {
  const [value, byBase, byPower] = valueAndSlopes('exp(y*log(u) - u)', 3, 2.5)
  expectClose(value, 3 ** 2.5 * Math.exp(-3), 1e-15)
  expectClose(byBase, value * (2.5 / 3 - 1), 1e-14)
  expectClose(byPower, value * Math.log(3), 1e-15)
  expect(valueAndSlopes('exp((y - 2)*log(u))', 0)[0]).toBe(1)
})
