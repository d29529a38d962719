import { closest } from 'fastest-levenshtein'
import { COMMA_ADVICE, groupsThousands } from '../../shared/number-list.ts'
import type { Axis, AxisValue } from '../../shared/records.ts'
import { refuse } from './errors.ts'

export const MOST_POINTS = 100_000

const NUMBER_OPTIONS = ['rtol', 'atol', 'degree', 'macroStep', 'microStep', 'levels', 'beta', 'periodicTol']
const WORD_OPTIONS = ['method', 'weights']
const OPTIONS = [...NUMBER_OPTIONS, 'timeLimit', 'resolveLimit', ...WORD_OPTIONS]
const FORMS = 'Write a list (a=1,2,5), a range (a=0:1:11) or a logarithmic range (a=1e-6:1e-2:5:log).'

/** Reads `a=1,2,5`, `a=0:1:11` or `a=1e-6:1e-2:5:log`. An option may be spelt `macro-step` or `macroStep`. */
export function parseAxis(kind: Axis['kind'], text: string): Axis {
  const equals = text.indexOf('=')
  const given = text.slice(0, Math.max(equals, 0)).trim()
  const rest = text.slice(equals + 1).trim()
  if (given === '' || rest === '') refuse(`"${text}" does not give a name and its values. ${FORMS}`)
  const name = kind === 'option' ? optionName(given) : given
  if (kind === 'option' && WORD_OPTIONS.includes(name))
    return { kind, name, values: rest.split(',').map((word) => word.trim()) }
  if (rest.includes(':')) return { kind, name, ...parseRange(given, rest) }
  if (groupsThousands(rest)) refuse(`The values of ${given} are unclear. ${COMMA_ADVICE}`)
  return { kind, name, values: rest.split(',').map((entry) => parseNumber(given, entry)) }
}

export function optionName(given: string): string {
  const name = given.replace(/^--/, '').replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())
  if (OPTIONS.includes(name)) return name
  const flags = OPTIONS.map(flagOf)
  const nearest = closest(given.slice(0, 100), flags)
  return refuse(
    `"${given}" is not an option that can be varied. Did you mean ${nearest}? There are ${flags.join(', ')}.`,
  )
}

/** As the user types it. */
export function axisLabel({ kind, name }: Axis): string {
  return kind === 'option' ? flagOf(name) : name
}

function flagOf(option: string): string {
  return option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)
}

function parseNumber(name: string, text: string): number {
  const plain = text.trim().replaceAll('−', '-')
  const value = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN
  return Number.isFinite(value) ? value : refuse(`"${text}" among the values of ${name} is not a number. ${FORMS}`)
}

function parseRange(name: string, text: string): { values: AxisValue[]; log?: true } {
  const parts = text.split(':')
  const log = parts.length === 4 && parts[3].trim().toLowerCase() === 'log'
  if (parts.length !== 3 && !log) refuse(`"${text}" is not a range of ${name}. ${FORMS}`)
  const [from, to, count] = parts.slice(0, 3).map((part) => parseNumber(name, part))
  if (!Number.isInteger(count) || count < 1 || (count === 1 && from !== to))
    refuse(`A range is FROM:TO:COUNT, and the count of ${name} must be a whole number, 2 or more, not ${count}.`)
  if (count > MOST_POINTS) refuseSize(count)
  if (log && Math.sign(from) * Math.sign(to) <= 0)
    refuse(`A logarithmic range cannot reach or cross 0, as that of ${name} does. Move its ends, or drop ":log".`)
  const inner = log ? logarithmic : linear
  const values = Array.from({ length: count }, (_, i) =>
    i === 0 ? from : i === count - 1 ? to : inner(from, to, i / (count - 1)),
  )
  return log ? { values, log } : { values }
}

/**
 * Rounded relative to the ends, so that 0:1:11 gives 0.3 and −0.3:0.6:4 gives 0. Rounding also hides the last bits,
 * in which machines can differ, from the id that a study's shards must share.
 */
function linear(from: number, to: number, share: number): number {
  const value = from * (1 - share) + to * share
  const lost = Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to)) / Math.abs(value)))
  return lost < 14 ? Number(value.toPrecision(14 - Math.max(lost, 0))) : 0
}

function logarithmic(from: number, to: number, share: number): number {
  const exponent = Math.log10(Math.abs(from)) * (1 - share) + Math.log10(Math.abs(to)) * share
  return Math.sign(from) * Number((10 ** exponent).toPrecision(12))
}

export function refuseSize(points: number): never {
  const [asked, most] = [points, MOST_POINTS].map((count) => count.toLocaleString('en'))
  return refuse(
    `This sweep has ${asked} points, and the limit is ${most}. Use fewer values, or several sweeps.`,
    'too-large',
  )
}
