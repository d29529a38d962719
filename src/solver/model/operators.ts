import { ELEMENTARY } from '../algebra/elementary.ts'
import { entry, SPECIAL } from '../algebra/special.ts'
import type { Expr, Operator } from './types.ts'

/** The remainder with the sign of `b`. Unlike a − b·floor(a/b), `%` is exact. */
function mod(a: number, b: number): number {
  const remainder = a % b
  return remainder !== 0 && remainder < 0 !== b < 0 ? remainder + b : remainder
}

const OPERATIONS: Record<Exclude<Operator, 'entry' | 'logPower'>, (a: number, b: number, c: number) => number> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  pow: (a, b) => a ** b,
  neg: (a) => -a,
  lt: (a, b) => Number(a < b),
  le: (a, b) => Number(a <= b),
  gt: (a, b) => Number(a > b),
  ge: (a, b) => Number(a >= b),
  eq: (a, b) => Number(a === b),
  ne: (a, b) => Number(a !== b),
  and: (a, b) => Number(a !== 0 && b !== 0),
  or: (a, b) => Number(a !== 0 || b !== 0),
  not: (a) => Number(a === 0),
  if: (condition, a, b) => (condition !== 0 ? a : b),
  ...ELEMENTARY,
  ...SPECIAL,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  log: Math.log,
  log10: Math.log10,
  sqrt: Math.sqrt,
  abs: Math.abs,
  sign: Math.sign,
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  floor: Math.floor,
  mod,
  heav: (a) => Number(a >= 0),
  asinh: Math.asinh,
  acosh: Math.acosh,
  atanh: Math.atanh,
  ceil: Math.ceil,
  round: (a) => Math.floor(a + 0.5),
  log2: Math.log2,
  expm1: Math.expm1,
  log1p: Math.log1p,
}

export function applyOperator(op: Operator, args: number[]): number {
  if (op === 'entry') return entry(args)
  if (op === 'logPower') return SPECIAL.logPower(...args)
  return OPERATIONS[op](args[0], args[1], args[2])
}

/** The value of an expression of numbers and constants; NaN where it depends on a state or on `t`. */
export function evaluateConstant(expr: Expr, constantValues: ArrayLike<number>): number {
  return evaluateShared(expr, constantValues, new Map())
}

/** As `evaluateConstant`, for many expressions that share parts: `known` holds the parts evaluated so far. */
export function evaluateShared(expr: Expr, constantValues: ArrayLike<number>, known: Map<Expr, number>): number {
  if (expr.op === 'number') return expr.value
  if (expr.op === 'constant') return constantValues[expr.index]
  if (!('args' in expr)) return NaN
  let value = known.get(expr)
  if (value === undefined) {
    const args: number[] = []
    for (const arg of expr.args) args.push(evaluateShared(arg, constantValues, known))
    value = applyOperator(expr.op, args)
    known.set(expr, value)
  }
  return value
}
