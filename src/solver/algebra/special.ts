/** The functions that `Math` lacks. */
import { ELEMENTARY } from './elementary.ts'
import { BERNOULLI, lgamma, polygamma } from './gamma.ts'

const { exp } = ELEMENTARY

/** An index this near a whole number is meant as one: 0.3/0.1 is 3. */
export const WHOLE = 1e-9

/** The entry, counted from 1, of a list that follows its index. Not a number where there is no such entry. */
export function entry(indexAndList: number[]): number {
  const place = Math.round(indexAndList[0])
  return place >= 1 && Math.abs(indexAndList[0] - place) <= WHOLE ? (indexAndList[place] ?? NaN) : NaN
}

const ERF_SLOPE = 2 / Math.sqrt(Math.PI)
/** Beyond this, erf rounds to ±1. */
const ERF_SATURATED = 6
const ERF_CELLS = 16

/** Slow, but sound: the Maclaurin series where it does not cancel, and Laplace's continued fraction for the tail. */
function tabulatedErf(x: number): number {
  let sum = 0
  if (x < 1) {
    for (let n = 20; n >= 0; n--) sum = 1 / (2 * n + 1) - (sum * x * x) / (n + 1)
    return ERF_SLOPE * x * sum
  }
  for (let n = 250; n > 0; n--) sum = n / 2 / (x + sum)
  return 1 - (ERF_SLOPE * Math.exp(-x * x)) / 2 / (x + sum)
}

let erfs: Float64Array | undefined

/** Taylor's series about the tabulated point a. The derivatives of e^(−a²) follow Hermite's recurrence. */
function erf(x: number): number {
  const size = Math.abs(x)
  if (!(size < ERF_SATURATED)) return Math.sign(x)
  erfs ??= Float64Array.from({ length: ERF_CELLS * ERF_SATURATED }, (_, n) => tabulatedErf(n / ERF_CELLS))
  const n = Math.floor(size * ERF_CELLS)
  const a = n / ERF_CELLS
  const r = size - a
  let sum = 0
  for (let k = 1, before = 0, term = 1; k <= 11; k++) {
    const next = (-2 * r * (a * term + r * before)) / k
    sum += next / (k + 1)
    before = term
    term = next
  }
  return Math.sign(x) * (erfs[n] + ERF_SLOPE * exp(-a * a) * (r + r * sum))
}

const knownSeries: number[][] = []

/** For the order n, the coefficients in x² of the nth derivative of Σ B₂ₖ·x²ᵏ/(2k)!, less a factor x for odd n. */
export function bernoulliSeries(order: number): number[] {
  // For |x| < 1 the terms fall by (2π)², and a derivative needs one more of them.
  const terms = BERNOULLI.slice(0, 12 + order).map((coefficient, k) => {
    for (let j = 0; j < order; j++) coefficient *= 2 * k - j
    return coefficient
  })
  return terms.slice(Math.ceil(order / 2))
}

/** x/(eˣ − 1), which is smooth at 0, or its derivative of some order. With x/2 added, it is even. */
function bernoulli(x: number, order: number): number {
  const size = Math.abs(x)
  const line = order === 0 ? x : order === 1 ? 1 : 0
  if (size < 1) {
    const series = (knownSeries[order] ??= bernoulliSeries(order))
    let sum = 0
    for (let k = series.length - 1; k >= 0; k--) sum = sum * x * x + series[k]
    return (order % 2 ? x * sum : sum) - line / 2
  }
  const decay = exp(-size)
  const q = decay / (1 - decay)
  let value = order === 0 ? size * q : order === 1 ? q * (1 - size - size * q) : 0
  // The derivative of x·Σ e^(−kx), term by term.
  if (order > 1)
    for (let k = 1, power = decay; k ** order * power > 1e-18 * decay; k++, power *= decay)
      value += (-k) ** (order - 1) * (order - k * size) * power
  return x > 0 ? value : (order % 2 ? -value : value) - line
}

/**
 * eʳ times any number of factors xⁿ·logᵏx, from r and then log x, n and k for each factor. The powers are summed in
 * the exponent, so that none overflows alone. It has its limit where an x is 0.
 */
function logPower(...args: number[]): number {
  let exponent = args[0]
  let logs = 1
  for (let i = 1; i < args.length; i += 3) {
    if (args[i + 1] !== 0 || args[i] !== -Infinity) exponent += args[i + 1] * args[i]
    if (args[i + 2] !== 0) logs *= args[i] ** args[i + 2]
  }
  return exponent === -Infinity ? 0 : exp(exponent) * logs
}

export const SPECIAL = { erf, lgamma, polygamma, bernoulli, logPower }
