import { analyse } from './read.ts'
import {
  fullName,
  type Binding,
  type Chain,
  type GoalStatement,
  type Loop,
  type Node,
  type Statement,
} from './syntax/nodes.ts'

const SYMBOLS: Record<Chain['operators'][number], string> = {
  or: ' or ',
  and: ' and ',
  lt: ' < ',
  le: ' <= ',
  gt: ' > ',
  ge: ' >= ',
  eq: ' == ',
  ne: ' != ',
  add: ' + ',
  sub: ' - ',
  mul: '*',
  div: '/',
}

/**
 * A model in plain notation, one statement a line and without comments; null if it has a syntax error. The result
 * reads as the same model, and texts that differ only in spacing or pasted symbols print alike.
 */
export function printModel(text: string): string | null {
  const { statements, diagnostics } = analyse(text)
  const unreadable = diagnostics.some(({ severity, code }) => severity === 'error' && /syntax|too-large/.test(code))
  return unreadable ? null : statements.map((statement) => `${printStatement(statement)}\n`).join('')
}

function printStatement(statement: Statement): string {
  switch (statement.kind) {
    case 'title':
      // A colon after the keyword is dropped in reading, so a title that could be misread gets one.
      return `title${/^[:=(]/.test(statement.text) ? ':' : ''} ${statement.text}`.trimEnd()
    case 'jump': {
      const { target, change, amount, timing, moment, loop } = statement
      return `jump ${print(target)} ${change} ${print(amount)} ${timing} ${print(moment)}${printLoop(loop)}`
    }
    case 'goal':
      return printGoal(statement)
    case 'equation':
      return printBinding(statement)
    case 'function':
      return `${print(statement.target)}(${statement.parameters.map(print).join(', ')}) = ${print(statement.value)}`
    case 'unreadable':
      return ''
    default:
      return `${statement.kind} ${statement.bindings.map(printBinding).join(', ')}`
  }
}

function printGoal({ name, value, window }: GoalStatement): string {
  const over = window ? ` over ${window.operands.map(print).join(' to ') || 'last period'}` : ''
  return `goal ${name ? `${name.name} = ` : ''}${print(value)}${over}`
}

function printBinding({ target, index, value, loop }: Binding): string {
  const left = index ? printElement(target.name, print(index), target.primes) : print(target)
  return `${left} = ${print(value)}${printLoop(loop)}`
}

function printElement(name: string, index: string, primes: number): string {
  return `${name}[${index}]${"'".repeat(primes)}`
}

function printLoop(loop: Loop | undefined): string {
  return loop ? ` for ${loop.counter.name} in ${print(loop.bounds)}` : ''
}

/** The tree keeps the user's brackets, so none need to be added. */
function print(node: Node): string {
  if (node.kind === 'number') return printNumber(node.value)
  if (node.kind === 'variable') return fullName(node)
  const operands = node.operands.map(print)
  switch (node.kind) {
    case 'invalid':
      return ''
    case 'group':
      return `(${operands[0]})`
    case 'neg':
      return `-${operands[0]}`
    case 'not':
      return `not ${operands[0]}`
    case 'pow':
      return operands.join('^')
    case 'call':
      return `${node.callee.name}(${operands.join(', ')})`
    case 'element':
      return printElement(node.array.name, operands[0], node.primes)
    case 'list':
      return `[${operands.join(', ')}]`
    case 'bounds':
      return operands.join('..')
    case 'fold':
      return `${node.callee.name}(${operands[0]} for ${node.counter.name} in ${operands[1]})`
    default:
      return operands.map((operand, i) => (i > 0 ? SYMBOLS[node.operators[i - 1]] : '') + operand).join('')
  }
}

function printNumber(value: number): string {
  const scientific = value.toExponential().replace('+', '')
  return scientific.length + 1 < String(value).length ? scientific : String(value)
}
