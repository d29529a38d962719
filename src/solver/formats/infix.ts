/** Formulas written as text, with the operators and the precedence of one format. */
import { number, type Formula } from './formula.ts'
import { MAX_FILE_DEPTH } from './limits.ts'
import { malformed, quote, tooLarge } from './refusal.ts'

export interface Grammar {
  /** Global. It matches every token, and any other character that is not space. */
  token: RegExp
  /** By their spelling, each with how tightly it binds. All group from the left. */
  infix: ReadonlyMap<string, [strength: number, build: (left: Formula, right: Formula) => Formula]>
  prefix: ReadonlyMap<string, [strength: number, build: (operand: Formula) => Formula]>
  /** Reads what begins with a name, which has been taken already. */
  named(name: string, parser: InfixParser): Formula
}

export const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/.source

export class InfixParser {
  readonly line: number
  /** Those that stood in brackets. */
  readonly bracketed = new Set<Formula>()
  /** The index of the next token. */
  position = 0
  private readonly tokens: string[]
  private readonly grammar: Grammar
  private depth = 0

  constructor(text: string, line: number, grammar: Grammar) {
    this.tokens = text.match(grammar.token) ?? []
    this.line = line
    this.grammar = grammar
  }

  get next(): string {
    return this.tokens[this.position] ?? ''
  }

  whole(): Formula {
    const formula = this.formula()
    if (this.next) this.unexpected('an operator')
    return formula
  }

  /** As much as binds more tightly than `weakest`. */
  formula(weakest = 0): Formula {
    if (++this.depth > MAX_FILE_DEPTH) tooLarge(`A formula is nested more than ${MAX_FILE_DEPTH} deep`, this.line)
    let left = this.operand()
    for (let operator; (operator = this.grammar.infix.get(this.next)) && operator[0] > weakest;) {
      this.position++
      left = operator[1](left, this.formula(operator[0]))
    }
    this.depth--
    return left
  }

  /** Formulas in brackets, with commas between them. */
  list(): Formula[] {
    this.expect('(')
    const formulas = [this.formula()]
    while (this.accept(',')) formulas.push(this.formula())
    this.expect(')')
    return formulas
  }

  /** Refuses any other number of arguments than those given. */
  argumentsOf(name: string, ...counts: number[]): Formula[] {
    const args = this.list()
    if (!counts.includes(args.length))
      malformed(this.line, `${quote(name)} cannot take ${args.length} arguments. Give it ${counts.join(' or ')}.`)
    return args
  }

  take(): string {
    return this.tokens[this.position++] ?? ''
  }

  accept(token: string): boolean {
    const isNext = this.next.toLowerCase() === token
    if (isNext) this.position++
    return isNext
  }

  expect(token: string): void {
    if (!this.accept(token)) this.unexpected(quote(token))
  }

  private operand(): Formula {
    const prefix = this.grammar.prefix.get(this.next)
    if (prefix) {
      this.position++
      return prefix[1](this.formula(prefix[0]))
    }
    if (/^\.?\d/.test(this.next)) return number(Number(this.take()))
    if (/^[a-z_]/i.test(this.next)) return this.grammar.named(this.take(), this)
    if (!this.accept('(')) this.unexpected('a number or a name')
    const inner = this.formula()
    this.expect(')')
    this.bracketed.add(inner)
    return inner
  }

  private unexpected(wanted: string): never {
    const found = this.next ? `has ${quote(this.next)}` : 'ends'
    malformed(this.line, `This formula ${found} where ${wanted} should stand. Correct it there.`)
  }
}
