/**
 * The functions on which most models spend their time, in a form that the engine can inline: `Math`'s are calls out of
 * compiled code, and take two or three times as long. Each adds a short Taylor series to a tabulated value, is within a
 * few units in the last place, and leaves arguments beyond its table to `Math`. At a zero of sin or cos the error is
 * up to 3e-31·|x|, far below what the rounding of x itself does there.
 */

const table = (length: number, entry: (n: number) => number): Float64Array =>
  Float64Array.from({ length }, (_, n) => entry(n))

/** Adding and subtracting this rounds to a whole number. */
export const ROUNDER = 1.5 * 2 ** 52

/** π/128 in three parts. The first two have 24 bits, so their multiples are exact up to `LARGEST_ANGLE`. */
const ARC_HIGH = Math.fround(Math.PI) / 128
const ARC_MIDDLE = Math.fround(Math.PI - Math.fround(Math.PI)) / 128
const ARC_LOW = (Math.PI - 128 * ARC_HIGH - 128 * ARC_MIDDLE + Math.sin(Math.PI)) / 128
export const ARC = [ARC_HIGH, ARC_MIDDLE, ARC_LOW]
export const LARGEST_ANGLE = 1e6
/** sin(n·π/128), by symmetry from the first quadrant, so that its zeros are exact. */
export const SINES = table(
  256,
  (n) => (n <= 128 ? 1 : -1) * Math.sin(((64 - Math.abs((n & 127) - 64)) * Math.PI) / 128),
)

/** sin(x + quarters·π/2) */
function wave(x: number, quarters: number): number {
  const n = x * (128 / Math.PI) + ROUNDER - ROUNDER
  const r = x - n * ARC_HIGH - n * ARC_MIDDLE - n * ARC_LOW
  const square = r * r
  const sine = SINES[((n | 0) + 64 * quarters) & 255]
  const cosine = SINES[((n | 0) + 64 * quarters + 64) & 255]
  const odd = r + r * square * (-1 / 6 + square * (1 / 120 - square * (1 / 5040)))
  const even = square * (-1 / 2 + square * (1 / 24 - square * (1 / 720)))
  return sine + (cosine * odd + sine * even)
}

const sin = (x: number): number => (Math.abs(x) < LARGEST_ANGLE ? wave(x, 0) : Math.sin(x))
const cos = (x: number): number => (Math.abs(x) < LARGEST_ANGLE ? wave(x, 1) : Math.cos(x))

const LARGEST_EXPONENT = 256
const WHOLE_EXPONENTIALS = table(2 * LARGEST_EXPONENT + 1, (n) => Math.exp(n - LARGEST_EXPONENT))
/** exp(n/64) − 1 */
const PART_EXPONENTIALS = table(64, (n) => Math.expm1((n - 32) / 64))

function exp(x: number): number {
  if (!(Math.abs(x) < LARGEST_EXPONENT)) return Math.exp(x)
  const n = x * 64 + ROUNDER - ROUNDER
  const r = x - n / 64
  const square = r * r
  const rest = r + square * (1 / 2 + r * (1 / 6) + square * (1 / 24 + r * (1 / 120) + square * (1 / 720)))
  const whole = WHOLE_EXPONENTIALS[(((n | 0) + 32) >> 6) + LARGEST_EXPONENT]
  const part = PART_EXPONENTIALS[((n | 0) + 32) & 63]
  return whole + whole * (part + (1 + part) * rest)
}

/** Beyond this, tanh rounds to ±1. */
export const SATURATED = 20
export const TANHS = table(64 * SATURATED + 1, (n) => Math.tanh(n / 64))

function tanh(x: number): number {
  const size = Math.abs(x)
  if (!(size < SATURATED)) return Math.sign(x)
  const n = (size * 64) | 0
  const r = size - n / 64
  const square = r * r
  // tanh r = odd/even, by its Padé approximant, so that the addition formula needs one division only.
  const odd = r + r * square * (2 / 21)
  const even = 1 + square * (3 / 7 + square * (1 / 105))
  const known = TANHS[n]
  const value = known + (odd * (1 - known * known)) / (even + known * odd)
  return x < 0 ? -value : value
}

export const ELEMENTARY = { sin, cos, exp, tanh }
