/** CellML's units, reduced to base units so that connected variables can be converted. */
import { readDecimal } from '../formula.ts'
import { definedTwice, invalid, malformed, quote } from '../refusal.ts'
import { required, type Element } from '../xml.ts'
import { contentOf } from './elements.ts'

export interface Reduced {
  /** The unit is multiplier·10^decade of its base units. Apart, powers of ten stay exact. */
  multiplier: number
  decade: number
  exponents: Map<string, number>
  /** Whether its zero is not that of its base units, as with celsius. */
  isShifted: boolean
}

/** Each with its power of ten, and the exponents of the SI's base units. */
const BASES = ['metre', 'kilogram', 'second', 'ampere', 'kelvin', 'mole', 'candela']
const BUILT_IN = new Map<string, [decade: number, ...exponents: number[]]>([
  ['dimensionless', [0]],
  ['radian', [0]],
  ['steradian', [0]],
  ['metre', [0, 1]],
  ['meter', [0, 1]],
  ['litre', [-3, 3]],
  ['liter', [-3, 3]],
  ['kilogram', [0, 0, 1]],
  ['gram', [-3, 0, 1]],
  ['second', [0, 0, 0, 1]],
  ['hertz', [0, 0, 0, -1]],
  ['becquerel', [0, 0, 0, -1]],
  ['newton', [0, 1, 1, -2]],
  ['pascal', [0, -1, 1, -2]],
  ['joule', [0, 2, 1, -2]],
  ['watt', [0, 2, 1, -3]],
  ['gray', [0, 2, 0, -2]],
  ['sievert', [0, 2, 0, -2]],
  ['ampere', [0, 0, 0, 0, 1]],
  ['coulomb', [0, 0, 0, 1, 1]],
  ['volt', [0, 2, 1, -3, -1]],
  ['farad', [0, -2, -1, 4, 2]],
  ['ohm', [0, 2, 1, -3, -2]],
  ['siemens', [0, -2, -1, 3, 2]],
  ['weber', [0, 2, 1, -2, -1]],
  ['tesla', [0, 0, 1, -2, -1]],
  ['henry', [0, 2, 1, -2, -2]],
  ['kelvin', [0, 0, 0, 0, 0, 1]],
  ['celsius', [0, 0, 0, 0, 0, 1]],
  ['mole', [0, 0, 0, 0, 0, 0, 1]],
  ['katal', [0, 0, 0, -1, 0, 0, 1]],
  ['candela', [0, 0, 0, 0, 0, 0, 0, 1]],
  ['lumen', [0, 0, 0, 0, 0, 0, 0, 1]],
  ['lux', [0, -2, 0, 0, 0, 0, 0, 1]],
])

const PREFIXES = new Map([
  ...Object.entries({ deca: 1, deka: 1, hecto: 2, kilo: 3, mega: 6, giga: 9, tera: 12, peta: 15, exa: 18 }),
  ...Object.entries({ deci: -1, centi: -2, milli: -3, micro: -6, nano: -9, pico: -12, femto: -15, atto: -18 }),
  ...Object.entries({ zetta: 21, yotta: 24, zepto: -21, yocto: -24 }),
])

/** Exponents such as 1/3 are written with a few digits, so their sums are whole only to this. */
const EXPONENT_TOLERANCE = 1e-6

/** The units that a model or a component defines. */
export class Units {
  private readonly outer: Units | undefined
  private readonly definitions = new Map<string, Element>()
  /** Null while it is being reduced. */
  private readonly reduced = new Map<string, Reduced | null>()

  constructor(elements: Element[], outer?: Units) {
    this.outer = outer
    for (const element of elements) {
      const name = required(element, 'name')
      const earlier = this.definitions.get(name)
      if (earlier) definedTwice(element.line, name, earlier.line)
      this.definitions.set(name, element)
    }
  }

  reduce(name: string, line: number): Reduced {
    const definition = this.definitions.get(name)
    if (!definition) return this.outer?.reduce(name, line) ?? builtIn(name, line)
    const known = this.reduced.get(name)
    if (known) return known
    if (known === null) invalid(definition.line, `The unit ${quote(name)} is defined through itself. Break the circle.`)
    this.reduced.set(name, null)
    const { unit: factors } = contentOf(definition, ['unit'])
    const whole: Reduced = { multiplier: 1, decade: 0, exponents: new Map(), isShifted: false }
    if (factors.length === 0) whole.exponents.set(name, 1)
    for (const factor of factors) {
      const part = this.reduce(required(factor, 'units'), factor.line)
      const exponent = numberIn(factor, 'exponent', 1)
      const prefix = PREFIXES.get(factor.attributes.prefix ?? '') ?? numberIn(factor, 'prefix', 0)
      whole.multiplier *= numberIn(factor, 'multiplier', 1) * part.multiplier ** exponent
      whole.decade += (prefix + part.decade) * exponent
      // In a product or a power only differences are meant, so the zero does not matter.
      if (factors.length === 1 && exponent === 1)
        whole.isShifted = part.isShifted || numberIn(factor, 'offset', 0) !== 0
      for (const [base, power] of part.exponents)
        whole.exponents.set(base, (whole.exponents.get(base) ?? 0) + power * exponent)
    }
    this.reduced.set(name, whole)
    return whole
  }
}

function builtIn(name: string, line: number): Reduced {
  const [decade, ...powers] =
    BUILT_IN.get(name) ?? invalid(line, `The unit ${quote(name)} is not defined. Define it, or correct its spelling.`)
  const exponents = new Map(powers.map((power, i) => [BASES[i], power]))
  return { multiplier: 1, decade, exponents, isShifted: name === 'celsius' }
}

function numberIn({ attributes, line }: Element, name: string, otherwise: number): number {
  const text = attributes[name]
  if (text === undefined) return otherwise
  return readDecimal(text) ?? malformed(line, `The ${name} of this unit is ${quote(text)}. Give a number.`)
}

/** What a value in one unit is multiplied by to be in another; null if they measure different things. */
export function factorBetween(from: Reduced, to: Reduced): number | null {
  for (const base of [...from.exponents.keys(), ...to.exponents.keys()])
    if (Math.abs((from.exponents.get(base) ?? 0) - (to.exponents.get(base) ?? 0)) > EXPONENT_TOLERANCE) return null
  const decade = from.decade - to.decade
  return (from.multiplier / to.multiplier) * (Number.isInteger(decade) ? Number(`1e${decade}`) : 10 ** decade)
}

export function inSeconds(unit: Reduced): number | null {
  return factorBetween(unit, builtIn('second', 0))
}
