/** Stands for a number that does not exist. */
export const MISSING = '–'

export const BAR_DIGITS = 2
/** For a value that has no bar to say how many of its digits matter. */
const VALUE_DIGITS = 10
export const DOUBLE_DIGITS = 17
/** Decimal exponents that read better written out than as a power of ten. */
const PLAIN_EXPONENTS = { from: -3, to: 6 }

type MaybeNumber = number | null | undefined

export function isNumber(value: unknown): value is number {
  return Number.isFinite(value)
}

/** The power of ten of the leading digit. Exact, which `Math.log10` is not. */
export function exponentOf(value: number): number {
  return Number(value.toExponential().split('e')[1])
}

/** `4.52e-2`, with exactly this many significant digits. */
export function formatScientific(value: MaybeNumber, digits = 3): string {
  if (!isNumber(value)) return MISSING
  return value === 0 ? '0' : value.toExponential(digits - 1).replace('e+', 'e')
}

/** Keeps trailing zeros, since they are significant. */
function withDigits(value: number, digits: number): string {
  const rounded = Number(value.toExponential(digits - 1))
  const exponent = exponentOf(rounded)
  if (exponent < PLAIN_EXPONENTS.from || exponent > PLAIN_EXPONENTS.to) return formatScientific(value, digits)
  return rounded.toFixed(Math.max(0, digits - 1 - exponent))
}

/** At most this many significant digits, without trailing zeros: `0.6`, `50000`, `1.5e-6`. */
export function formatNumber(value: MaybeNumber, digits = 6): string {
  if (!isNumber(value)) return MISSING
  return withDigits(value, digits)
    .replace(/(\.\d*?)0+(?=e|$)/, '$1')
    .replace(/\.(?=e|$)/, '')
}

/** The shortest text that reads back as the same number. */
export function formatExact(value: number): string {
  const exponent = exponentOf(value)
  const plain = exponent >= PLAIN_EXPONENTS.from && exponent <= PLAIN_EXPONENTS.to
  return plain ? String(value) : value.toExponential().replace('e+', 'e')
}

/** A bar alone, rounded up to two digits. */
export function formatBar(bar: MaybeNumber): string {
  return isNumber(bar) ? roundedUp(bar, BAR_DIGITS) : MISSING
}

function roundedUp(bar: number, digits: number): string {
  if (bar === 0) return '0'
  const nearest = Number(bar.toExponential(digits - 1))
  return withDigits(nearest >= bar ? nearest : nearest + Number(`1e${lastPlace(nearest, digits)}`), digits)
}

function lastPlace(bar: number, digits: number): number {
  return exponentOf(bar) - digits + 1
}

function roundToPlace(value: number, place: number): string {
  const digits = exponentOf(value) - place + 1
  if (value === 0 || digits < 1) return place < 0 && place >= PLAIN_EXPONENTS.from - 1 ? (0).toFixed(-place) : '0'
  const kept = Math.min(digits, DOUBLE_DIGITS)
  const rounded = Number(value.toExponential(kept - 1))
  // 9.996 rounds to 10.00, which has one digit more.
  return withDigits(rounded, kept + exponentOf(rounded) - exponentOf(value))
}

export interface RoundedResult {
  value: string
  /** Null when the result has no bar. */
  bar: string | null
}

/**
 * A result cut at the last digit of its bar. The printed bar grows by what rounding moved the value, so the
 * printed interval always contains the computed one.
 */
export function roundResult(result: MaybeNumber, errorBar: MaybeNumber, barDigits = BAR_DIGITS): RoundedResult {
  if (!isNumber(result)) return { value: MISSING, bar: null }
  if (errorBar === 0) return { value: formatExact(result), bar: '0' }
  if (!isNumber(errorBar) || errorBar < 0) return { value: formatNumber(result, VALUE_DIGITS), bar: null }
  for (let place = lastPlace(errorBar, barDigits); ; place++) {
    const value = roundToPlace(result, place)
    // The last term is for the distance between the decimal text and the double that it reads as.
    const bar = roundedUp(errorBar + Math.abs(Number(value) - result) + Number.EPSILON * Math.abs(result), barDigits)
    if (!(lastPlace(Number(bar), barDigits) > place)) return { value, bar }
  }
}

/** `12.34567 ± 4.1e-4`. */
export function formatResult(result: MaybeNumber, errorBar: MaybeNumber, barDigits = BAR_DIGITS): string {
  const { value, bar } = roundResult(result, errorBar, barDigits)
  return bar === null ? value : `${value} ± ${bar}`
}

/** Whole numbers in groups of three: `51,380`. */
export function formatCount(count: MaybeNumber): string {
  if (!isNumber(count)) return MISSING
  return count >= 1e12 ? formatScientific(count) : String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',')
}

/** `1 run`, `3 runs`. */
export function countOf(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`
}

/** A ratio as a percentage: 0.621 gives `62.1%`. */
export function formatPercent(ratio: MaybeNumber, decimals = 1): string {
  if (!isNumber(ratio)) return MISSING
  return Math.abs(ratio) >= 1e3 ? `${formatScientific(100 * ratio, 2)}%` : `${(100 * ratio).toFixed(decimals)}%`
}

const DURATION_UNITS = [
  { name: 'ms', seconds: 1e-3, below: 0.995 },
  { name: 's', seconds: 1, below: 99.5 },
  { name: 'min', seconds: 60, below: 5970 },
  { name: 'h', seconds: 3600, below: 172_800 },
]

export function formatDuration(seconds: MaybeNumber): string {
  if (!isNumber(seconds)) return MISSING
  const unit = DURATION_UNITS.find(({ below }) => seconds < below) ?? { name: 'days', seconds: 86_400 }
  return `${formatNumber(seconds / unit.seconds, 2)} ${unit.name}`
}

export function superscript(exponent: number): string {
  return String(exponent).replace(/./g, (character) => (character === '-' ? '⁻' : '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(character)]))
}

/** Formatted numbers as they are printed in a paper: `-4.52e-2` gives `−4.52×10⁻²`. Not for users' text. */
export function typeset(numbers: string): string {
  return numbers
    .replace(/(\d)e(-?\d+)/g, (_, digit: string, exponent: string) => `${digit}×10${superscript(Number(exponent))}`)
    .replace(/(?<![\d.])1×/g, '')
    .replace(/-(?=\d)/g, '−')
}

export function formatShare(share: number): string {
  return share > 0 && share < 0.005 ? '<1%' : formatPercent(share, 0)
}
