/** Myokit's formulas. Unlike a model's, `^` groups from the left, `and` is no tighter than `or`, and `not` is a sign. */
import { apply, call, choice, difference, number, type Formula, type Operation } from '../formula.ts'
import { InfixParser, NUMBER, type Grammar } from '../infix.ts'
import { logarithm } from '../mathml-operators.ts'
import { invalid, malformed, quote, unknownName } from '../refusal.ts'
import type { Quantity } from '../translation.ts'

export interface Scope {
  value(name: string, line: number): Formula
  /** The file's functions, by name and number of arguments, as in `f/2`. */
  functions: ReadonlyMap<string, Quantity>
}

const TOKEN = new RegExp(`[a-zA-Z]\\w*(?:\\.[a-zA-Z]\\w*)?|${NUMBER}|[<>!=]=|//|\\S`, 'g')
/** A number's unit, which is never converted. */
const UNIT = /(?<=[\d.]|infinity|nan)\s*\[[^[\]]*\]/g
const UNARY = ['sqrt', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'exp', 'log10', 'floor', 'ceil', 'abs'] as const

const joined = (op: Operation) => (left: Formula, right: Formula) => apply(op, left, right)

const INFIX: Grammar['infix'] = new Map([
  ['and', [1, joined('and')]],
  ['or', [1, joined('or')]],
  ['==', [2, joined('eq')]],
  ['!=', [2, joined('ne')]],
  ['<', [2, joined('lt')]],
  ['<=', [2, joined('le')]],
  ['>', [2, joined('gt')]],
  ['>=', [2, joined('ge')]],
  ['+', [3, joined('add')]],
  ['-', [3, difference]],
  ['*', [4, joined('mul')]],
  ['/', [4, joined('div')]],
  ['%', [4, joined('mod')]],
  ['//', [4, (left, right) => apply('floor', apply('div', left, right))]],
  ['^', [6, joined('pow')]],
])

const PREFIX: Grammar['prefix'] = new Map([
  ['+', [5, (operand: Formula) => operand]],
  ['-', [5, (operand) => apply('neg', operand)]],
  ['not', [5, (operand) => apply('not', operand)]],
])

export function readFormula(text: string, line: number, scope: Scope): Formula {
  const named: Grammar['named'] = (name, parser) => {
    if (parser.next === '(') return readCall(name, parser, scope)
    return name === 'infinity' ? number(Infinity) : name === 'nan' ? number(NaN) : scope.value(name, line)
  }
  return new InfixParser(text.replace(UNIT, ' '), line, { token: TOKEN, infix: INFIX, prefix: PREFIX, named }).whole()
}

function readCall(name: string, parser: InfixParser, scope: Scope): Formula {
  const { line } = parser
  const unary = UNARY.find((known) => known === name)
  if (unary) return apply(unary, ...parser.argumentsOf(name, 1))
  if (name === 'if') return apply('if', ...parser.argumentsOf(name, 3))
  if (name === 'log') {
    const [x, base] = parser.argumentsOf(name, 1, 2)
    return base ? logarithm(x, base) : apply('log', x)
  }
  if (name === 'dot') {
    const [state] = parser.argumentsOf(name, 1)
    if (state.op === 'name' && state.quantity.role === 'state') return { op: 'rate', quantity: state.quantity }
    invalid(line, 'Only a state has a “dot”. Put the name of one in its brackets.')
  }
  const args = parser.list()
  if (name !== 'piecewise') {
    const where = `the file, as a function of ${args.length}`
    return call(scope.functions.get(`${name}/${args.length}`) ?? unknownName(line, name, where), args)
  }
  if (args.length % 2 === 0)
    malformed(line, `${quote(name)} takes pairs of a condition and a value, and then one more value. Add that.`)
  let formula = args.at(-1)!
  for (let i = args.length - 3; i >= 0; i -= 2) formula = choice(args[i], args[i + 1], formula)
  return formula
}
