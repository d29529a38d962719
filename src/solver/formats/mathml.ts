/** Content MathML, as far as CellML and SBML allow it. */
import { apply, choice, isSame, number, ONE, PI, readDecimal, ZERO, type Formula } from './formula.ts'
import { logarithm, OPERATORS, root } from './mathml-operators.ts'
import { malformed, quote, unsupported } from './refusal.ts'
import { textOf, unknownElement, type Element } from './xml.ts'

export const MATHML = 'http://www.w3.org/1998/Math/MathML'

/** What a format means by the elements that MathML leaves to it. */
export interface Scope {
  /** For `<ci>` and `<csymbol>`. */
  value(element: Element): Formula
  /** For an `<apply>` that does not begin with one of MathML's operators. */
  application(head: Element, operands: Element[]): Formula
}

const CONSTANTS = new Map<string, Formula>([
  ['pi', PI],
  ['exponentiale', apply('exp', ONE)],
  ['true', ONE],
  ['false', ZERO],
  ['infinity', number(Infinity)],
  ['notanumber', number(NaN)],
])

export function readMath(wrapped: Element, scope: Scope): Formula {
  const element = unwrap(wrapped)
  switch (element.name) {
    case 'ci':
    case 'csymbol':
      return scope.value(element)
    case 'cn':
      return readNumber(element)
    case 'apply':
      return readApplication(element, scope)
    case 'piecewise':
      return readPiecewise(element, scope)
  }
  return CONSTANTS.get(element.name) ?? unknownElement(element, 'math')
}

/** Takes the remarks off a formula. */
export function unwrap(element: Element): Element {
  const [first] = element.children
  return element.name === 'semantics' && first ? unwrap(first) : element
}

/** The one formula inside an element. */
export function onlyChild({ children, name, line }: Element): Element {
  if (children.length !== 1) malformed(line, `This <${name}> holds ${children.length} formulas. Give it exactly one.`)
  return unwrap(children[0])
}

function readNumber(element: Element): Formula {
  const { attributes, content, line } = element
  const { type = 'real', base = '10' } = attributes
  if (base.trim() !== '10') unsupported(line, `a number in base ${quote(base)}`, 'Write it in base 10.')
  const parts = ['']
  for (const part of content) {
    if (typeof part === 'string') parts[parts.length - 1] += part.trim()
    else if (part.name === 'sep') parts.push('')
    else unknownElement(part, 'cn')
  }
  const read = (text: string): Formula =>
    number(readDecimal(text) ?? malformed(line, `${quote(text)} is not a number. Write it as in 1.5 or 2e-3.`))
  if (type === 'e-notation' && parts.length === 2) return read(parts.join('e'))
  if (type === 'rational' && parts.length === 2) return apply('div', read(parts[0]), read(parts[1]))
  if (['real', 'integer', 'double'].includes(type) && parts.length === 1) return read(parts[0])
  unsupported(line, `the number ${quote(textOf(element))} of type ${quote(type)}`, 'Write it as a real number.')
}

function readApplication({ children, line }: Element, scope: Scope): Formula {
  const [head, ...operands] = children
  if (!head) malformed(line, 'This <apply> is empty. Give it an operator and its arguments.')
  const operator = OPERATORS.get(head.name)
  if (!operator) return scope.application(head, operands)
  const qualifierName = head.name === 'root' ? 'degree' : head.name === 'log' ? 'logbase' : null
  const qualifier = operands.find(({ name }) => name === qualifierName)
  const args = operands.filter((operand) => operand !== qualifier).map((operand) => readMath(operand, scope))
  if (args.length < operator.least || args.length > operator.most)
    malformed(line, `<${head.name}> cannot take ${args.length} arguments. Check what this <apply> holds.`)
  if (!qualifier) return operator.build(args)
  return (head.name === 'root' ? root : logarithm)(args[0], readMath(onlyChild(qualifier), scope))
}

/** Where no piece holds and there is no `<otherwise>`, the value is not a number, and a run that gets there stops. */
function readPiecewise({ children }: Element, scope: Scope): Formula {
  const pieces: Formula[][] = []
  let otherwise: Formula | undefined
  for (const child of children) {
    if (child.name === 'otherwise' && !otherwise) otherwise = readMath(onlyChild(child), scope)
    else if (child.name !== 'piece') unknownElement(child, 'piecewise')
    else if (child.children.length === 2) pieces.push(child.children.map((part) => readMath(part, scope)))
    else malformed(child.line, 'A <piece> holds a value and a condition. Give this one both, and nothing else.')
  }
  const last = pieces.at(-1)
  if (!otherwise && last && pieces.some(([, condition]) => areOpposite(condition, last[1])))
    otherwise = pieces.pop()![0]
  return pieces.reduceRight((rest, [value, condition]) => choice(condition, value, rest), otherwise ?? number(NaN))
}

const OPPOSITES = ['lt ge', 'ge lt', 'le gt', 'gt le', 'eq ne', 'ne eq']

function areOpposite(a: Formula, b: Formula): boolean {
  if (!('args' in a && 'args' in b && OPPOSITES.includes(`${a.op} ${b.op}`))) return false
  return a.args.every((arg, i) => isSame(arg, b.args[i]))
}
