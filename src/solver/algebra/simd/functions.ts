/**
 * The functions on which models spend their time, for two arguments at once. Each is within a few units in the last
 * place, and leaves arguments beyond its range to JavaScript.
 */
import { ARC, LARGEST_ANGLE, ROUNDER, SATURATED, SINES, TANHS } from '../elementary.ts'
import { bernoulliSeries } from '../special.ts'
import { addressOf, DOUBLE } from './heap.ts'
import { type Body, resultOf } from './module.ts'
import { type Pair, pair } from './values.ts'
import { range } from '../vector.ts'

type Unary = (body: Body, x: Pair) => Pair

/** A function of JavaScript, lane by lane. */
export function byLane(body: Body, scalar: (...args: number[]) => number, args: Pair[]): Pair {
  const callee = body.module.import(
    scalar,
    args.map(() => 'real'),
    'real',
  )
  const lane = (n: number): ReturnType<Pair['lane']> => resultOf(callee, ...args.map((arg) => arg.lane(n)))
  return lane(0).both().replace(1, lane(1))
}

/** Makes one function of the module out of `write`, and calls that. */
function called(write: Unary): Unary {
  return ({ module }, x) =>
    resultOf(
      module.once(write, () => module.define(['pair'], 'pair', write)),
      x,
    )
}

function leaveUnless(body: Body, inRange: Pair, scalar: (x: number) => number, x: Pair): void {
  body.when(inRange.all().not(), () => body.return(byLane(body, scalar, [x])))
}

/** `rounded` is a whole number plus `ROUNDER`, so its lowest bits spell that number. The table has 2ⁿ entries, or enough. */
function lookUp(table: Float64Array, rounded: Pair, shift = 0): Pair {
  const mask = 2 ** Math.ceil(Math.log2(table.length)) - 1
  const [low, high] = [0, 1].map((lane) =>
    rounded.lowBits(lane).plus(shift).and(mask).times(DOUBLE).plus(addressOf(table)),
  )
  return low.beside(high)
}

/** Σ c[k]·xᵏ by Estrin's scheme, whose terms do not wait for each other. */
function polynomial(body: Body, x: Pair, c: (Pair | number)[]): Pair {
  if (c.length === 1) return pair(c[0])
  const pairs = range(Math.ceil(c.length / 2)).map((k) =>
    2 * k + 1 < c.length ? x.times(c[2 * k + 1]).plus(c[2 * k]) : c[2 * k],
  )
  return pairs.length === 1 ? pair(pairs[0]) : polynomial(body, body.let(x.times(x)), pairs)
}

/** ln 2 in two parts. The first has 24 bits, so its multiples are exact. */
const LN2 = [Math.fround(Math.LN2), Math.LN2 - Math.fround(Math.LN2) + 2.3190468138462996e-17]
const POWERS_OF_TWO = Float64Array.from({ length: 256 }, (_, n) => 2 ** (n / 256))
/** Within this, the exponential is a normal double. */
const LARGEST_EXPONENT = 700

/** eˣ = 2^(n/256)·eʳ */
const exp = called((body, x) => {
  leaveUnless(body, x.apply('abs').is('<', LARGEST_EXPONENT), Math.exp, x)
  const rounded = body.let(x.times(256 / Math.LN2).plus(ROUNDER))
  const n = body.let(rounded.minus(ROUNDER))
  const r = body.let(x.minus(n.times(LN2[0] / 256)).minus(n.times(LN2[1] / 256)))
  const power = body.let(lookUp(POWERS_OF_TWO, rounded).bits('plus', rounded.shifted(-8).shifted(52)))
  const square = body.let(r.times(r))
  const rest = r.plus(
    square.times(
      r
        .times(1 / 6)
        .plus(1 / 2)
        .plus(square.times(1 / 24)),
    ),
  )
  return power.plus(power.times(rest))
})

/** ln x = n·ln 2 + 2·artanh s, where x = 2ⁿ·(1 + f) with √½ ≤ 1 + f < √2, and s = f/(2 + f). */
const log = called((body, x) => {
  leaveUnless(body, x.is('>', 1e-300).bits('and', x.is('<', 1e300)), Math.log, x)
  const biased = body.let(x.bits('minus', Math.SQRT1_2).bits('plus', 1).shifted(-52))
  const n = body.let(biased.bits('or', 2 ** 52).minus(2 ** 52 + 1023))
  const f = body.let(x.bits('minus', biased.shifted(52)).bits('plus', 1).minus(1))
  const s = body.let(f.over(f.plus(2)))
  const square = body.let(s.times(s))
  const series = range(10).map((k) => 2 / (2 * k + 3))
  // 2s = f − s·f, which leaves the rounding of s to the smaller term.
  const rest = s.times(square.times(polynomial(body, square, series)).minus(f))
  return n.times(LN2[0]).plus(f.plus(rest.plus(n.times(LN2[1]))))
})

/** As `wave` in elementary.ts. */
const wave = (quarters: number, scalar: (x: number) => number): Unary =>
  called((body, x) => {
    leaveUnless(body, x.apply('abs').is('<', LARGEST_ANGLE), scalar, x)
    const rounded = body.let(x.times(128 / Math.PI).plus(ROUNDER))
    const n = body.let(rounded.minus(ROUNDER))
    const r = body.let(ARC.reduce((rest, part) => rest.minus(n.times(part)), x))
    const square = body.let(r.times(r))
    const sine = body.let(lookUp(SINES, rounded, 64 * quarters))
    const odd = r.plus(r.times(square).times(polynomial(body, square, [-1 / 6, 1 / 120, -1 / 5040])))
    const even = square.times(polynomial(body, square, [-1 / 2, 1 / 24, -1 / 720]))
    return sine.plus(
      lookUp(SINES, rounded, 64 * quarters + 64)
        .times(odd)
        .plus(sine.times(even)),
    )
  })

/** As in elementary.ts. */
const tanh = called((body, x) => {
  leaveUnless(body, x.is('=', x), Math.tanh, x)
  const size = body.let(x.apply('abs').atMost(SATURATED))
  const n = body.let(size.times(64).apply('floor'))
  const r = body.let(size.minus(n.times(1 / 64)))
  const square = body.let(r.times(r))
  const odd = body.let(r.plus(r.times(square).times(2 / 21)))
  const even = polynomial(body, square, [1, 3 / 7, 1 / 105])
  const known = body.let(lookUp(TANHS, body.let(n.plus(ROUNDER))))
  const value = known.plus(odd.times(pair(1).minus(known.times(known))).over(even.plus(known.times(odd))))
  return value.bits('or', x.bits('xor', x.apply('abs')))
})

/** x/(eˣ − 1) and its derivative, as in special.ts. */
export const BERNOULLI = [0, 1].map((order) =>
  called((body, x) => {
    const size = body.let(x.apply('abs'))
    const line = order === 0 ? x : pair(1)
    const series = polynomial(body, body.let(x.times(x)), bernoulliSeries(order))
    const near = (order === 0 ? series : x.times(series)).minus(line.times(1 / 2))
    const decay = body.let(exp(body, size.apply('neg')))
    const q = body.let(decay.over(pair(1).minus(decay)))
    const far = body.let(order === 0 ? size.times(q) : q.times(pair(1).minus(size).minus(size.times(q))))
    return size.is('<', 1).choose(near, x.is('>', 0).choose(far, (order === 0 ? far : far.apply('neg')).minus(line)))
  }),
)

/** As in special.ts. A factor that is known to have no logarithm has null for its k. */
export function logPower(body: Body, r: Pair, factors: [log: Pair, n: Pair, k: Pair | null][]): Pair {
  const exponent = body.let(
    factors.reduce(
      (total, [log, n]) => total.plus(n.times(log).bits('andNot', n.is('=', 0).bits('and', log.is('=', -Infinity)))),
      r,
    ),
  )
  return factors
    .reduce(
      (product, [log, , k]) => (k ? product.times(byLane(body, Math.pow, [log, k])) : product),
      exp(body, exponent),
    )
    .bits('andNot', exponent.is('=', -Infinity))
}

export const PAIRED = { exp, log, tanh, sin: wave(0, Math.sin), cos: wave(1, Math.cos) }
