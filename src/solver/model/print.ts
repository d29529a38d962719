import { analyse } from './read.ts'
import { fullName, type Binding, type Chain, type Node, type Statement } from './syntax/nodes.ts'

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
    case 'jump':
      return `jump ${print(statement.target)} by ${print(statement.amount)} at ${print(statement.phase)}`
    case 'goal':
      return `goal ${print(statement.value)}`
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

function printBinding({ target, value }: Binding): string {
  return `${print(target)} = ${print(value)}`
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
    default:
      return operands.map((operand, i) => (i > 0 ? SYMBOLS[node.operators[i - 1]] : '') + operand).join('')
  }
}

function printNumber(value: number): string {
  const scientific = value.toExponential().replace('+', '')
  return scientific.length + 1 < String(value).length ? scientific : String(value)
}
