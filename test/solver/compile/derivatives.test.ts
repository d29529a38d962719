import fc from 'fast-check'
import { expect, test } from 'vitest'
import { System } from '../../../src/solver/compile/system.ts'
import { Meter } from '../../../src/solver/meter.ts'
import { evaluateConstant, readModel } from '../../../src/solver/model/index.ts'
import { model, problemOf } from '../support.ts'

/** Every operation, with its arguments kept inside its domain. */
const FORMS = [
  'A + B',
  'A - B',
  'A * B',
  'A / (2 + B^2)',
  '-A',
  'A^3',
  '(1 + A^2)^-2',
  '(1.5 + sin(A))^cos(B)',
  'sin(A)',
  'cos(A)',
  'tan(sin(A))',
  'asin(0.9*tanh(A))',
  'acos(0.9*tanh(A))',
  'atan(A)',
  'atan2(A, B)',
  'sinh(sin(A))',
  'cosh(sin(A))',
  'exp(cos(A))',
  'log(1 + A^2)',
  'log10(2 + A^2)',
  'sqrt(1 + A^2)',
  'asinh(A)',
  'acosh(2 + A^2)',
  'atanh(0.9*tanh(A))',
  'erf(A)',
  'lgamma(0.3 + A^2)',
  'log2(2 + A^2)',
  'log1p(A^2)',
  'expm1(sin(A))',
  'ceil(A)*B',
  'round(A)*B',
  '3*sin(A)/(1 - exp(-sin(A)/0.3))',
  'exp(cos(B)*log(1 + A^2) - sin(B))',
  'interp(A, [-1, -0.2, 0.3, 0.5, 1.2], [2, 0, 1, -1, 0.5])',
  'abs(A)',
  'sign(A)*B',
  'min(A, B)',
  'max(A, B)',
  'floor(A)*B',
  'mod(A, 1.7 + B^2)',
  'heav(A)*B',
  'if(A > 0.1, sqrt(A), B)',
  'if(A < B or not B >= 0.2, A, -B)',
  'if(A > 0 and B <= 1, A*B, 1)',
]

const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3, depthSize: 'large' },
    fc.constantFrom('(a + 0.11)', '(1.3*b)', '(a*b - 0.4)', '0.77'),
    {
      weight: 4,
      arbitrary: fc
        .tuple(fc.constantFrom(...FORMS), tie('expression'), tie('expression'))
        .map(([form, a, b]) => `(${form.replace(/[AB]/g, (name) => (name === 'A' ? a : `(0.9*${b} + 0.03)`))})`),
    },
  ),
}))
const coordinate = fc.integer({ min: -2000, max: 2000 }).map((value) => value / 1000 + Math.SQRT2 * 1e-4)

/** The expression's value by the language's own evaluator, which knows nothing of modes or generated code. */
function directly(text, a, b) {
  const { model: read } = readModel(model(`param a = ${a}, b = ${b}, c = ${text}; slow y = 0; y' = c; goal final(y)`))
  return evaluateConstant(
    read.slow[0].rate,
    read.constants.map(({ value }) => value),
  )
}

test('compiled values and derivatives agree with direct evaluation and with finite differences', () => {
  fc.assert(
    fc.property(expression, coordinate, coordinate, (text, a, b) => {
      const problem = problemOf(model(`slow y = 0; fast a = 0, b = 0; a' = ${text}; b' = 0; y' = 0; goal final(y)`))
      const system = new System(problem, new Meter(), 'fast')
      const x = Float64Array.of(a, b)
      system.stateSwitches.settle(0, x)
      const values = system.linearisedAt(0, x)
      expect(values[0]).toBeCloseTo(directly(text, a, b), 9)
      const h = 1e-7
      const differences = [
        directly(text, a + h, b) - directly(text, a - h, b),
        directly(text, a, b + h) - directly(text, a, b - h),
      ]
      differences.forEach((difference, column) => {
        const entry = system.jacobian.columns.indexOf(column)
        const derivative = entry < 0 ? 0 : values[system.jacobian.offset + entry]
        expect(Math.abs(derivative - difference / (2 * h))).toBeLessThan(
          1e-5 * (1 + Math.abs(derivative) + Math.abs(values[0])),
        )
      })
    }),
    { seed: 11, numRuns: 250 },
  )
})

test('vector instructions give in each lane what scalar code gives', () => {
  const agrees = (text, ...points) => {
    const problem = problemOf(model(`slow y = 0; fast a = 0, b = 0; a' = ${text}; b' = 0; y' = 0; goal final(y)`))
    const system = new System(problem, new Meter(), 'fast')
    const { lanes } = system.linearised
    const [t, x, out] = [1, 2, lanes.size].map((pairs) => system.scope.heap.reserve(16 * pairs))
    system.stateSwitches.settle(0, Float64Array.from(points[0]))
    const expected = points.map((point) => system.linearisedAt(0, Float64Array.from(point)))
    const doubles = lanes.load()
    doubles.set([points[0][0], points[1][0], points[0][1], points[1][1]], x / 8)
    expect(lanes.routines.checked(t, x, out, lanes.own)).toBe(1)
    expected.forEach((values, lane) =>
      values.forEach((value, k) =>
        expect(Math.abs(doubles[out / 8 + 2 * k + lane] - value), text).toBeLessThan(1e-13 * (1 + Math.abs(value))),
      ),
    )
  }
  for (const form of FORMS)
    for (const side of [1, -1])
      agrees(form.replaceAll('A', '(a + 0.11)').replaceAll('B', 'b'), [0.3 * side, 0.9], [1.4 * side, -0.6])
  // A held mode takes the second lane out of the domain, where the equations count as written.
  agrees('max(a, 0)^1.5*b', [0.3, 0.9], [-0.2, 0.5])
})

test('an expression too long for one generated function is compiled in parts', () => {
  const terms = Array.from({ length: 1500 }, (_, i) => i + 1)
  const sum = terms.map((n) => `sin(${n}*u)*cos(${n}*y)`).join(' + ')
  const system = new System(
    problemOf(model(`slow y = 0; fast u = 0; u' = ${sum}; y' = 0; goal final(y)`)),
    new Meter(),
    'fast',
  )
  system.freeze(Float64Array.of(0.3))
  const [value, slope] = system.linearisedAt(0, Float64Array.of(0.7))
  expect(value).toBeCloseTo(
    terms.reduce((total, n) => total + Math.sin(0.7 * n) * Math.cos(0.3 * n), 0),
    9,
  )
  expect(slope).toBeCloseTo(
    terms.reduce((total, n) => total + n * Math.cos(0.7 * n) * Math.cos(0.3 * n), 0),
    6,
  )
})
