import { expect, test } from 'vitest'
import { SPECIAL } from '../../../src/solver/algebra/special.ts'
import { expectClose } from '../support.ts'

const { erf, lgamma, logPower } = SPECIAL

/** From mpmath, at 50 digits. The third column is the order of a derivative. */
test.each([
  ['erf', 1e-9, 0, 1.1283791670955127e-9],
  ['erf', 0.3, 0, 0.3286267594591274],
  ['erf', 0.99, 0, 0.8385080695553698],
  ['erf', 1.06, 0, 0.8661435866351082],
  ['erf', -2.7, 0, -0.9998656672600594],
  ['erf', 4.9, 0, 0.999999999995781],
  ['lgamma', 1e-7, 0, 16.118095593236763],
  ['lgamma', 0.999999, 0, 5.772164873855652e-7],
  ['lgamma', 1.49, 0, -0.12110025854219772],
  ['lgamma', 2.000001, 0, 4.2278465762452923e-7],
  ['lgamma', 4.6, 0, 2.59385715403848],
  ['lgamma', 12.5, 0, 18.734347511936445],
  ['lgamma', 1000000000.0, 0, 19723265827.503716],
  ['lgamma', -3.3, 0, -0.8243558050174264],
  ['polygamma', 0.2, 0, -5.289039896592188],
  ['polygamma', 30, 0, 3.384438132685525],
  ['polygamma', -2.3, 0, 3.3173231575618227],
  ['polygamma', 4.6, 1, 0.24271740521457918],
  ['polygamma', -0.4, 1, 9.886209670902357],
  ['polygamma', 0.7, 2, -6.4349928741909235],
  ['bernoulli', 1e-9, 0, 0.9999999995],
  ['bernoulli', -0.9, 0, 1.5166059753645071],
  ['bernoulli', 1.1, 0, 0.5488567248705143],
  ['bernoulli', -40, 0, 40.0],
  ['bernoulli', 0.5, 1, -0.4173549619795836],
  ['bernoulli', -1.2, 1, -0.6908710480047472],
  ['bernoulli', 30, 1, -2.7137106609641673e-12],
  ['bernoulli', 0.99, 2, 0.15124272461592253],
  ['bernoulli', -1.01, 2, 0.15065016099001763],
  ['bernoulli', 1e-6, 3, -3.3333333333329364e-8],
  ['bernoulli', -3, 3, 0.03739464044895575],
])('%s(%d, %d)', (name, x, order, value) =>
  expectClose(SPECIAL[name](x, order), value, (order > 1 ? 32 : 8) * Number.EPSILON),
)

test('erf is odd, never falls, and saturates', () => {
  const values = Array.from({ length: 7000 }, (_, n) => erf(n / 1000))
  expect(values.filter((value, n) => value < values[n - 1] || erf(-n / 1000) + value !== 0)).toEqual([])
  expect([values[0], values.at(-1), erf(-Infinity), erf(NaN)]).toEqual([0, 1, -1, NaN])
})

test('lgamma has the factorials, its zeros and its poles', () => {
  for (let n = 2, factorial = 2; n < 170; factorial *= ++n)
    expectClose(lgamma(n + 1), Math.log(factorial), 4 * Number.EPSILON)
  expect([1, 2, 0, -3].map((x) => Math.abs(lgamma(x)))).toEqual([0, 0, Infinity, Infinity])
})

test('a power of 0 has its limit, and a large one does not overflow', () => {
  const atZero = (n, k) => logPower(0, -Infinity, n, k)
  expect([atZero(2, 0), atZero(0, 0), atZero(2, 1), atZero(-1, 0)]).toEqual([0, 1, 0, Infinity])
  expectClose(logPower(-400 * Math.log(100), Math.log(100), 401, 0), 100, 1e-12)
})
