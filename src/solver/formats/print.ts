/** Writes a formula in the model language, with the brackets that it needs and no others. */
import { isSame, type Formula } from './formula.ts'
import type { Names } from './names.ts'

/** How tightly a text holds together, weakest first. */
const LEVEL = { or: 0, and: 1, not: 2, comparison: 3, sum: 4, product: 5, power: 6, atom: 7 }
const COMPARISONS: Partial<Record<Formula['op'], string>> = { lt: '<', le: '<=', gt: '>', ge: '>=', eq: '==', ne: '!=' }

interface Printed {
  text: string
  level: number
}

export class Printer {
  private readonly names: Names
  private readonly taken: Set<string>

  constructor(names: Names) {
    this.names = names
    this.taken = new Set(names.values())
  }

  text(formula: Formula): string {
    return this.print(formula).text
  }

  /** A built-in function can be written in any case, so it gives way to a name of the file. */
  builtIn(name: string): string {
    const spellings = [name, name[0].toUpperCase() + name.slice(1), name.toUpperCase()]
    return spellings.find((spelling) => !this.taken.has(spelling)) ?? name[0] + name.slice(1).toUpperCase()
  }

  private print(formula: Formula): Printed {
    const atom = (text: string): Printed => ({ text, level: LEVEL.atom })
    if (formula.op === 'number') return printNumber(formula.value)
    if (formula.op === 'call') return atom(`${this.names.get(formula.quantity)}(${this.list(formula.args)})`)
    if ('quantity' in formula) return atom(this.names.get(formula.quantity) + (formula.op === 'rate' ? "'" : ''))
    if (!('args' in formula)) return atom(formula.op === 'time' ? 't' : formula.op)
    const { op, args } = formula
    const [first, second] = args
    switch (op) {
      case 'add':
        return this.sum(args)
      case 'mul':
      case 'div': {
        const factors = args.map((arg, i) => this.within(arg, i === 0 ? LEVEL.product : LEVEL.power))
        return { text: factors.join(op === 'mul' ? '*' : '/'), level: LEVEL.product }
      }
      case 'neg': {
        const operand = this.within(first, LEVEL.product)
        return { text: operand.startsWith('-') ? `-(${operand})` : `-${operand}`, level: LEVEL.product }
      }
      case 'pow':
        return { text: `${this.within(first, LEVEL.atom)}^${this.within(second, LEVEL.atom)}`, level: LEVEL.power }
      case 'not':
        return { text: `not ${this.within(first, LEVEL.atom)}`, level: LEVEL.not }
      case 'and':
      case 'or':
        return { text: args.map((arg) => this.within(arg, LEVEL.not)).join(` ${op} `), level: LEVEL[op] }
    }
    if (!COMPARISONS[op]) return atom(`${this.builtIn(op)}(${this.list(args)})`)
    return {
      text: args.map((arg) => this.within(arg, LEVEL.sum)).join(` ${COMPARISONS[op]} `),
      level: LEVEL.comparison,
    }
  }

  private sum(terms: Formula[]): Printed {
    const remainder = asRemainder(terms)
    if (remainder) return { text: `${this.builtIn('mod')}(${this.list(remainder)})`, level: LEVEL.atom }
    const texts = terms.map((term, i) => {
      const text = this.within(term, i === 0 ? LEVEL.sum : LEVEL.product)
      return i === 0 ? text : text.startsWith('-') ? ` - ${text.slice(1)}` : ` + ${text}`
    })
    return { text: texts.join(''), level: LEVEL.sum }
  }

  private within(formula: Formula, least: number): string {
    const { text, level } = this.print(formula)
    return level < least ? `(${text})` : text
  }

  private list(args: Formula[]): string {
    return args.map((arg) => this.text(arg)).join(', ')
  }
}

/** Files spell mod(a, b) as a − floor(a/b)·b, which is longer and loses digits as a grows. */
function asRemainder(terms: Formula[]): Formula[] | null {
  const last = terms.at(-1)!
  const multiple = last.op === 'neg' ? last.args[0] : null
  if (multiple?.op !== 'mul' || multiple.args.length !== 2) return null
  const [whole, divisor] = multiple.args[0].op === 'floor' ? multiple.args : [...multiple.args].reverse()
  const ratio = whole.op === 'floor' ? whole.args[0] : null
  if (ratio?.op !== 'div' || !isSame(ratio.args[1], divisor)) return null
  const [dividend] = ratio.args
  const own = dividend.op === 'add' ? dividend.args : [dividend]
  return own.length === terms.length - 1 && own.every((term, i) => isSame(term, terms[i])) ? ratio.args : null
}

/** The shortest digits that give the same number. */
function printNumber(value: number): Printed {
  if (!Number.isFinite(value)) return { text: `${Math.sign(value) || 0}/0`, level: LEVEL.product }
  const [plain, scientific] = [String(value), value.toExponential()].map((text) => text.replace('+', ''))
  const text = scientific.length + 1 < plain.length ? scientific : plain
  return { text, level: value < 0 ? LEVEL.product : LEVEL.atom }
}
