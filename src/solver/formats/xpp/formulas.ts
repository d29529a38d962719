/** XPPAUT's formulas. Comparisons bind as tightly as `^`, `&` as `*` and `|` as `+`, and all group from the left. */
import { apply, call, difference, isLiteral, number, ONE, sum, type Formula, type Operation } from '../formula.ts'
import { partsOf } from '../formula.ts'
import { valueAtStart } from '../dependence.ts'
import { InfixParser, NUMBER, type Grammar } from '../infix.ts'
import { MAX_OPERATIONS } from '../../model/limits.ts'
import { quote, REMEDY, tooLarge, unknownName, unsupported } from '../refusal.ts'
import type { Quantity } from '../translation.ts'

export interface Scope {
  /** Names come in the file's spelling, whose case does not count. */
  value(name: string): Formula
  function(name: string): Quantity | undefined
  /** What was declared so many places after a name. */
  shifted(name: string, places: number): Formula
  /** The value of a formula that no run can change; null for any other. */
  fixedValue(formula: Formula): number | null
  notice(message: string): void
}

const TOKEN = new RegExp(`[iI]'|[a-zA-Z_][\\w.]*|${NUMBER}|[<>!=]=|\\*\\*|\\S`, 'g')
const [SUM, PRODUCT, POWER] = [1, 2, 3]

const joined = (op: Operation) => (left: Formula, right: Formula) => apply(op, left, right)

const INFIX: Grammar['infix'] = new Map([
  ['+', [SUM, joined('add')]],
  ['-', [SUM, difference]],
  ['|', [SUM, joined('or')]],
  ['*', [PRODUCT, joined('mul')]],
  ['/', [PRODUCT, joined('div')]],
  ['&', [PRODUCT, joined('and')]],
  ['^', [POWER, joined('pow')]],
  ['**', [POWER, joined('pow')]],
  ['<', [POWER, joined('lt')]],
  ['<=', [POWER, joined('le')]],
  ['>', [POWER, joined('gt')]],
  ['>=', [POWER, joined('ge')]],
  ['==', [POWER, joined('eq')]],
  ['!=', [POWER, joined('ne')]],
])

const PREFIX: Grammar['prefix'] = new Map([
  ['+', [PRODUCT, (operand: Formula) => operand]],
  ['-', [PRODUCT, (operand) => apply('neg', operand)]],
])

const SAME_NAME = [
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'exp', 'log', 'log10'] as const),
  ...(['sqrt', 'abs', 'sign', 'heav', 'erf', 'lgamma'] as const),
]
const UNARY = new Map<string, Operation>([...SAME_NAME.map((op) => [op, op] as const), ['ln', 'log'], ['flr', 'floor']])
const BINARY = ['atan2', 'max', 'min', 'mod'] as const
const REFUSED = new Map([
  ...['delay', 'del_shft'].map((name) => [name, REMEDY.delay] as const),
  ...['ran', 'normal', 'poisson'].map((name) => [name, REMEDY.noise] as const),
  ...['besselj', 'bessely', 'besseli', 'hom_bcs', 'ishift', 'set'].map(
    (name) => [name, 'A model has no such function: replace it by a formula.'] as const,
  ),
])

export function readFormula(text: string, line: number, scope: Scope): Formula {
  /** The value of `i'`, within a sum. */
  let counter = 0

  function named(written: string, parser: InfixParser): Formula {
    const name = written.toLowerCase()
    if (name === "i'") return number(counter)
    if (parser.next !== '(') return scope.value(written)
    const own = scope.function(written)
    if (own) return call(own, parser.argumentsOf(written, own.arguments!.length))
    const op = UNARY.get(name) ?? BINARY.find((known) => known === name)
    if (op) return checked(apply(op, ...parser.argumentsOf(written, UNARY.has(name) ? 1 : 2)))
    if (name === 'erfc') return difference(ONE, apply('erf', ...parser.argumentsOf(written, 1)))
    if (name === 'not') return apply('not', parser.formula(PRODUCT))
    if (name === 'if')
      return apply('if', ...parser.argumentsOf(written, 1), after('then', parser), after('else', parser))
    if (name === 'sum') return readSum(parser)
    if (name === 'shift') return readShift(parser)
    if (REFUSED.has(name)) unsupported(line, `the function ${quote(written)}`, REFUSED.get(name)!)
    unknownName(line, written)
  }

  function checked(formula: Formula): Formula {
    if (formula.op === 'mod' && isLiteral(formula.args[1]) && valueAtStart(formula.args[1]) < 0)
      unsupported(line, '“mod” by a negative number', 'Use a positive one.')
    return formula
  }

  function wholeNumber(formula: Formula, what: string): number {
    const remedy = 'Use a number, or a name declared with “number”.'
    return Math.trunc(scope.fixedValue(formula) ?? unsupported(line, `${what} that can change`, remedy))
  }

  function readSum(parser: InfixParser): Formula {
    const [from, to] = parser.argumentsOf('sum', 2).map((bound) => wholeNumber(bound, 'a bound of “sum”'))
    const { position } = parser
    const terms: Formula[] = []
    // An empty sum is read once all the same, to get past it.
    for (let i = from; i === from || i <= to; i++) {
      counter = i
      parser.position = position
      terms.push(after('of', parser))
      if (++written > MAX_OPERATIONS) tooLarge(`The sums have more than ${MAX_OPERATIONS} terms`, line)
    }
    return sum(from <= to ? terms : [])
  }

  function readShift(parser: InfixParser): Formula {
    parser.expect('(')
    const name = parser.take()
    parser.expect(',')
    const places = wholeNumber(parser.formula(), 'a “shift”')
    parser.expect(')')
    return scope.shifted(name, places)
  }

  let written = 0
  const parser = new InfixParser(text.replace(/\s/g, ''), line, { token: TOKEN, infix: INFIX, prefix: PREFIX, named })
  const formula = parser.whole()
  const isBare = (part: Formula): boolean => /^(?:lt|le|gt|ge|eq|ne)$/.test(part.op) && !parser.bracketed.has(part)
  const isSurprising = (part: Formula): boolean =>
    'args' in part && ['add', 'mul', 'div', 'pow', 'neg'].includes(part.op) && part.args.some(isBare)
  if (partsOf(formula).some(isSurprising))
    scope.notice(
      'XPPAUT compares before it adds or multiplies, so “a<b+c” is “(a<b)+c”. This line is read in that way.',
    )
  return formula
}

function after(keyword: string, parser: InfixParser): Formula {
  parser.expect(keyword)
  return parser.argumentsOf(keyword, 1)[0]
}
