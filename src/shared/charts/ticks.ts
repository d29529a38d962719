import { exponentOf, formatNumber, formatScientific, superscript, typeset } from '../format.ts'

export interface Tick {
  value: number
  label: string
}

/** Outside these decimal exponents a tick is written with a power of ten. */
const PLAIN = { from: -3, to: 4 }

function range(from: number, to: number): number[] {
  return Array.from({ length: Math.max(0, to - from + 1) }, (_, i) => from + i)
}

function decimal(mantissa: number, exponent: number): number {
  return Number(`${mantissa}e${exponent}`)
}

/** About `count` round values. All labels have the digits that tell neighbours apart, however narrow the range. */
export function linearTicks(min: number, max: number, count: number, whole = false): Tick[] {
  const rough = Math.max((max - min) / count, whole ? 1 : 0)
  if (!(rough > 0 && rough < Infinity)) return []
  const factor = [1, 2, 5, 10].find((candidate) => decimal(candidate, exponentOf(rough)) >= rough) ?? 10
  const step = decimal(factor, exponentOf(rough))
  const largest = Math.max(Math.abs(min), Math.abs(max))
  if (largest / step > Number.MAX_SAFE_INTEGER) return []
  const place = exponentOf(step)
  const plain = exponentOf(largest) >= PLAIN.from && exponentOf(largest) <= PLAIN.to
  return range(Math.ceil(min / step - 1e-9), Math.floor(max / step + 1e-9)).map((multiple) => {
    const value = multiple * step + 0
    if (value === 0) return { value: 0, label: '0' }
    const digits = exponentOf(Number(value.toPrecision(15))) - place + 1
    if (plain) return { value, label: typeset(value.toFixed(Math.max(0, -place))) }
    const [mantissa, exponent] = value.toExponential(Math.max(0, digits - 1)).split('e')
    return { value, label: `${typeset(String(Number(mantissa)))}×10${superscript(Number(exponent))}` }
  })
}

/** Powers of ten; with 2 and 5 between them where there are few; round values where there is not even that. */
export function logTicks(min: number, max: number, count: number): Tick[] {
  if (!(min > 0 && max > min && max < Infinity)) return []
  const decades = range(exponentOf(min), exponentOf(max))
  const within = (value: number): boolean => value >= min && value <= max
  const powers = decades.filter((exponent) => within(decimal(1, exponent)))
  if (powers.length >= 3) {
    const stride = [1, 2, 3, 5, 10, 20, 50].find((candidate) => powers.length <= candidate * (count + 1)) ?? 100
    return powers
      .filter((exponent) => exponent % stride === 0)
      .map((exponent) => ({ value: decimal(1, exponent), label: `10${superscript(exponent)}` }))
  }
  const choices = [
    [1, 2, 5],
    [1, 3],
  ].map((mantissas) =>
    decades.flatMap((exponent) => mantissas.map((mantissa) => decimal(mantissa, exponent))).filter(within),
  )
  const values = choices.find(({ length }) => length <= count + 2) ?? choices[1]
  if (values.length < 3 && max < 10 * min) return linearTicks(min, max, count)
  const plain = values.every((value) => exponentOf(value) >= PLAIN.from && exponentOf(value) <= PLAIN.to)
  return values.map((value) => ({ value, label: typeset(plain ? formatNumber(value) : formatScientific(value, 1)) }))
}
