/** MathML's operators in the terms of the model language. */
import {
  apply,
  applyTo,
  difference,
  isCondition,
  isNumber,
  ONE,
  ZERO,
  type Formula,
  type Operation,
} from './formula.ts'

interface MathOperator {
  /** The numbers of arguments that it takes. */
  least: number
  most: number
  build(args: Formula[]): Formula
}

function unary(build: Operation | ((x: Formula) => Formula)): MathOperator {
  return { least: 1, most: 1, build: ([x]) => (typeof build === 'string' ? apply(build, x) : build(x)) }
}

function binary(build: (a: Formula, b: Formula) => Formula): MathOperator {
  return { least: 2, most: 2, build: ([a, b]) => build(a, b) }
}

function variadic(least: number, build: (args: Formula[]) => Formula): MathOperator {
  return { least, most: Infinity, build }
}

/** `empty` is the value with no arguments. */
function chain(op: Operation, empty: Formula, alone = (x: Formula): Formula => x): MathOperator {
  return variadic(0, (args) => (args.length > 1 ? applyTo(op, args) : args[0] ? alone(args[0]) : empty))
}

function extreme(op: 'min' | 'max'): MathOperator {
  return variadic(1, (args) => (args.length > 1 ? applyTo(op, args) : args[0]))
}

/** It holds between each argument and the next. */
function relation(op: Operation): MathOperator {
  return variadic(2, (args) => {
    const links = args.slice(1).map((right, i) => apply(op, args[i], right))
    return applyTo('and', links)
  })
}

function reciprocalOf(op: Operation): MathOperator {
  return unary((x) => apply('div', ONE, apply(op, x)))
}

function ofReciprocal(op: Operation): MathOperator {
  return unary((x) => apply(op, apply('div', ONE, x)))
}

/** 1 or 0. */
function truth(x: Formula): Formula {
  return isCondition(x) ? x : apply('ne', x, ZERO)
}

/** Has the sign of a, whereas `mod` has that of b. */
function remainder(a: Formula, b: Formula): Formula {
  const size = b.op === 'number' && b.value > 0 ? b : apply('abs', b)
  const ofPositive = apply('mod', a, size)
  if (a.op === 'time') return ofPositive
  return apply('if', apply('ge', a, ZERO), ofPositive, apply('neg', apply('mod', apply('neg', a), size)))
}

function towardsZero(x: Formula): Formula {
  return apply('if', apply('ge', x, ZERO), apply('floor', x), apply('ceil', x))
}

export function root(x: Formula, degree: Formula): Formula {
  return isNumber(degree, 2) ? apply('sqrt', x) : apply('pow', x, apply('div', ONE, degree))
}

export function logarithm(x: Formula, base: Formula): Formula {
  return isNumber(base, 10) ? apply('log10', x) : apply('div', apply('log', x), apply('log', base))
}

const SAME_NAME = ['abs', 'exp', 'floor', 'not', 'sin', 'cos', 'tan', 'sinh', 'cosh', 'tanh'] as const

export const OPERATORS = new Map<string, MathOperator>(
  Object.entries({
    ...Object.fromEntries(SAME_NAME.map((name) => [name, unary(name)])),
    plus: chain('add', ZERO),
    minus: { least: 1, most: 2, build: ([a, b]: Formula[]) => (b ? difference(a, b) : apply('neg', a)) },
    times: chain('mul', ONE),
    divide: binary((a, b) => apply('div', a, b)),
    power: binary((a, b) => apply('pow', a, b)),
    root: unary('sqrt'),
    ln: unary('log'),
    log: unary('log10'),
    ceiling: unary('ceil'),
    factorial: unary((n) => apply('round', apply('exp', apply('lgamma', apply('add', n, ONE))))),
    rem: binary(remainder),
    quotient: binary((a, b) => towardsZero(apply('div', a, b))),
    min: extreme('min'),
    max: extreme('max'),
    eq: relation('eq'),
    neq: binary((a, b) => apply('ne', a, b)),
    lt: relation('lt'),
    leq: relation('le'),
    gt: relation('gt'),
    geq: relation('ge'),
    and: chain('and', ONE, truth),
    or: chain('or', ZERO, truth),
    xor: variadic(0, (args) => (args[0] ? args.map(truth).reduce((a, b) => apply('ne', a, b)) : ZERO)),
    implies: binary((a, b) => apply('or', apply('not', a), b)),
    sec: reciprocalOf('cos'),
    csc: reciprocalOf('sin'),
    cot: reciprocalOf('tan'),
    sech: reciprocalOf('cosh'),
    csch: reciprocalOf('sinh'),
    coth: reciprocalOf('tanh'),
    arcsin: unary('asin'),
    arccos: unary('acos'),
    arctan: unary('atan'),
    arcsinh: unary('asinh'),
    arccosh: unary('acosh'),
    arctanh: unary('atanh'),
    arcsec: ofReciprocal('acos'),
    arccsc: ofReciprocal('asin'),
    arccot: ofReciprocal('atan'),
    arcsech: ofReciprocal('acosh'),
    arccsch: ofReciprocal('asinh'),
    arccoth: ofReciprocal('atanh'),
  }),
)
