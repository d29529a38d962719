/** `(re + i·im) · n^power · exp((growth + 2πi·turns/PARTS + i·drift) · n)`, with `n` in periods. */
interface Term {
  re: number
  im: number
  power: number
  growth: number
  /** Whole, so that the phase keeps its digits after 1e12 periods. */
  turns: number
  drift: number
}

/** The real sum of its terms. Products, integrals and the responses of linear states are again signals. */
export type Signal = Term[]

const PARTS = 420
const ONE: Term = { re: 1, im: 0, power: 0, growth: 0, turns: 0, drift: 0 }

export const monomial = (factor: number, power = 0, growth = 0): Signal => [{ ...ONE, re: factor, power, growth }]

/** `sin((2π·frequency + drift)·n)`, for a frequency whose denominator is at most 7. */
export const sine = (frequency = 1, drift = 0): Signal =>
  [1, -1].map((sign) => ({
    ...ONE,
    re: 0,
    im: -sign / 2,
    turns: sign * Math.round(frequency * PARTS),
    drift: sign * drift,
  }))

export const product = (left: Signal, right: Signal): Signal =>
  left.flatMap((a) =>
    right.map((b) => ({
      re: a.re * b.re - a.im * b.im,
      im: a.re * b.im + a.im * b.re,
      power: a.power + b.power,
      growth: a.growth + b.growth,
      turns: a.turns + b.turns,
      drift: a.drift + b.drift,
    })),
  )

export function valueAt(signal: Signal, n: number): number {
  return signal.reduce((sum, { re, im, power, growth, turns, drift }) => {
    const angle = (2 * Math.PI * ((turns * (n % PARTS)) % PARTS)) / PARTS + drift * n
    return sum + n ** power * Math.exp(growth * n) * (re * Math.cos(angle) - im * Math.sin(angle))
  }, 0)
}

/** What rounding in `valueAt` is relative to. */
export const sizeAt = (signal: Signal, n: number): number =>
  signal.reduce((sum, { re, im, power, growth }) => sum + Math.hypot(re, im) * n ** power * Math.exp(growth * n), 0)

function particular(term: Term, rate: number): Signal {
  const [a, b] = [term.growth + rate, (2 * Math.PI * term.turns) / PARTS + term.drift]
  const { re, im, power } = term
  if (a === 0 && b === 0) return [{ ...term, re: re / (power + 1), im: im / (power + 1), power: power + 1 }]
  const lead = { ...term, re: (re * a + im * b) / (a * a + b * b), im: (im * a - re * b) / (a * a + b * b) }
  if (power === 0) return [lead]
  return [lead, ...particular({ ...lead, re: -power * lead.re, im: -power * lead.im, power: power - 1 }, rate)]
}

/** The solution of `x' = input − rate·x`. */
export function response(input: Signal, rate: number, start: number): Signal {
  const forced = input.flatMap((term) => particular(term, rate))
  return [...forced, ...monomial(start - valueAt(forced, 0), 0, -rate)]
}

export const integralOf = (signal: Signal): Signal => response(signal, 0, 0)
