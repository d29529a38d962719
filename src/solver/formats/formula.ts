/** Formulas as every reader builds them: with names resolved, and with nothing written out. */
import { MAX_OPERATIONS } from '../model/limits.ts'
import type { Operator } from '../model/types.ts'
import { MAX_FILE_DEPTH } from './limits.ts'
import { tooLarge } from './refusal.ts'
import type { Quantity } from './translation.ts'

/** A difference is a sum with a negated term. `add`, `mul`, `and`, `or`, `min` and `max` take any number of arguments. */
export type Operation = Exclude<Operator, 'sub' | 'entry' | 'polygamma' | 'bernoulli' | 'logPower'>

interface Branch {
  args: Formula[]
  depth: number
  size: number
}

export type Formula =
  | { op: 'number'; value: number }
  | { op: 'time' | 'pi' | 'period' }
  /** `rate` is the derivative of a state. */
  | { op: 'name' | 'rate'; quantity: Quantity }
  | ({ op: 'call'; quantity: Quantity } & Branch)
  | ({ op: Operation } & Branch)

export const TIME: Formula = { op: 'time' }
export const PI: Formula = { op: 'pi' }
export const PERIOD: Formula = { op: 'period' }
export const ZERO = number(0)
export const ONE = number(1)

/** A chain that grows term by term is nested after so many, which keeps both its depth and its copying small. */
const LONGEST_RUN = 64
const CHAINS = new Set<Formula['op']>(['add', 'mul', 'and', 'or'])

export function number(value: number): Formula {
  return { op: 'number', value }
}

export function nameOf(quantity: Quantity): Formula {
  return { op: 'name', quantity }
}

export function apply(op: Operation, ...args: Formula[]): Formula {
  return applyTo(op, args)
}

export function applyTo(op: Operation, args: Formula[]): Formula {
  const [first] = args
  if (CHAINS.has(op) && args.length === 1) return first
  const goesOn = CHAINS.has(op) && first.op === op && first.args.length < LONGEST_RUN
  return { op, ...branch(goesOn ? [...first.args, ...args.slice(1)] : args) }
}

export function call(quantity: Quantity, args: Formula[]): Formula {
  return { op: 'call', quantity, ...branch(args) }
}

function branch(args: Formula[]): Branch {
  let [depth, size] = [1, 1]
  for (const arg of args) {
    depth = Math.max(depth, 'args' in arg ? arg.depth + 1 : 1)
    size += 'args' in arg ? arg.size : 1
  }
  if (depth > MAX_FILE_DEPTH) tooLarge(`A formula is nested more than ${MAX_FILE_DEPTH} deep`)
  if (size > MAX_OPERATIONS) tooLarge(`A formula has more than ${MAX_OPERATIONS} operations`)
  return { args, depth, size }
}

export function isNumber(formula: Formula, value: number): boolean {
  return formula.op === 'number' && formula.value === value
}

/** Whether its value is always 1 or 0. */
export function isCondition({ op }: Formula): boolean {
  return ['lt', 'le', 'gt', 'ge', 'eq', 'ne', 'and', 'or', 'not'].includes(op)
}

// The next five are for formulas that a reader makes up. They leave out what a person would not write.

export function negative(formula: Formula): Formula {
  if (formula.op === 'number') return number(-formula.value)
  return formula.op === 'neg' ? formula.args[0] : apply('neg', formula)
}

export function sum(terms: Formula[]): Formula {
  const kept = terms.filter((term) => !isNumber(term, 0))
  return kept.length === 0 ? ZERO : applyTo('add', kept)
}

export function product(...factors: Formula[]): Formula {
  if (factors.some((factor) => isNumber(factor, 0))) return ZERO
  const kept = factors.filter((factor) => !isNumber(factor, 1))
  return kept.length === 0 ? ONE : applyTo('mul', kept)
}

export function quotient(top: Formula, bottom: Formula): Formula {
  return isNumber(top, 0) || isNumber(bottom, 1) ? top : apply('div', top, bottom)
}

export function choice(condition: Formula, then: Formula, otherwise: Formula): Formula {
  if (condition.op === 'number') return condition.value === 0 ? otherwise : then
  return apply('if', condition, then, otherwise)
}

export function difference(left: Formula, right: Formula): Formula {
  return apply('add', left, apply('neg', right))
}

/** The same operation on other arguments. */
export function mapArguments(formula: Formula, change: (arg: Formula) => Formula): Formula {
  if (!('args' in formula)) return formula
  const args = formula.args.map(change)
  if (args.every((arg, i) => arg === formula.args[i])) return formula
  return formula.op === 'call' ? call(formula.quantity, args) : applyTo(formula.op, args)
}

/** The formula and all that is inside it. It does not look into definitions. */
export function partsOf(formula: Formula): Formula[] {
  const parts = [formula]
  for (const part of parts) if ('args' in part) for (const arg of part.args) parts.push(arg)
  return parts
}

export function isSame(a: Formula, b: Formula): boolean {
  if (a.op !== b.op) return false
  if (a.op === 'number') return isNumber(b, a.value)
  if ('quantity' in a && 'quantity' in b && a.quantity !== b.quantity) return false
  if (!('args' in a && 'args' in b)) return true
  return a.args.length === b.args.length && a.args.every((arg, i) => isSame(arg, b.args[i]))
}

/** Whether it is made of numbers alone. */
export function isLiteral(formula: Formula): boolean {
  return partsOf(formula).every((part) => !('quantity' in part) && part.op !== 'time' && part.op !== 'period')
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i

/** Unlike `Number`, it takes neither an empty text nor hexadecimal for a number. */
export function readDecimal(text: string): number | null {
  return DECIMAL.test(text.trim()) ? Number(text) : null
}
