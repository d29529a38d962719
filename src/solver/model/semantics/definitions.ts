/** Gives every declared name its term, and every constant its value. */
import { evaluateShared } from '../operators.ts'
import { quote, type Source } from '../source.ts'
import { fullName, type Node } from '../syntax/nodes.ts'
import type { Constant, Expr } from '../types.ts'
import { isReserved, keyOf, type Declaration, type Declarations } from './declarations.ts'
import { BROKEN, Graph, Uses, argumentTerm, numberTerm, slotTerm, witness, type Term } from './graph.ts'
import { definitionOrder } from './order.ts'
import { Resolver, type Scope } from './resolve.ts'

const VARYING = Uses.time | Uses.slow | Uses.fast

export class Definitions implements Scope {
  readonly declarations: Declarations
  readonly graph: Graph
  readonly terms = new Map<Declaration, Term>()
  readonly arguments = new Map<Declaration, Term[]>()
  readonly constants: Constant[] = []
  readonly states: { slow: Declaration[]; fast: Declaration[] }
  private readonly source: Source
  private readonly values: number[] = []
  private readonly evaluated = new Map<Expr, number>()

  constructor(declarations: Declarations, overridden: Map<Declaration, number>, source: Source) {
    this.declarations = declarations
    this.source = source
    this.graph = new Graph(source)
    this.states = { slow: this.numberStates('slow'), fast: this.numberStates('fast') }
    for (const declaration of definitionOrder(declarations, source)) {
      this.terms.set(declaration, this.define(declaration, overridden.get(declaration)))
    }
  }

  resolve(node: Node, source = this.source, locals?: Map<string, Term>): Term {
    this.graph.blame = source === this.source ? node : null
    return new Resolver(this, source, locals).resolve(node)
  }

  /** Resolves an expression that must be a finite constant. `what` begins a sentence. The value is NaN after an error. */
  constant(node: Node, what: string, advice = 'Use only numbers and parameters here.'): { term: Term; value: number } {
    const term = this.resolve(node)
    if (term.uses & VARYING) {
      this.source.error(
        'invalid-model',
        node,
        `${what} must be constant, but it depends on ${this.culprit(term, VARYING)}. ${advice}`,
      )
    } else if (!(term.uses & Uses.error)) {
      const value = evaluateShared(term, this.values, this.evaluated)
      if (Number.isFinite(value)) return { term, value }
      const cause = Number.isNaN(value)
        ? 'is not a number. Look for 0/0, or a root, power or logarithm of a negative value.'
        : 'is infinite. Look for a division by zero or an overflow.'
      this.source.error('invalid-model', node, `${what}, ${this.source.quote(node)}, ${cause}`)
    }
    return { term: BROKEN, value: NaN }
  }

  /** The value of a parameter, the period or the horizon; NaN after an error. */
  valueOf(declaration: Declaration | undefined): number {
    return this.values[this.indexOf(declaration)] ?? NaN
  }

  /** A constant's or a state's place in its list, or −1. */
  indexOf(declaration: Declaration | undefined): number {
    const term = declaration && this.terms.get(declaration)
    return term && 'index' in term ? term.index : -1
  }

  /** Names a state, or the time, on which a term depends. */
  culprit(term: Term, uses: number): string {
    const found = witness(term, uses)
    if (found.op !== 'slow' && found.op !== 'fast') return 'the time “t”'
    return `the ${found.op} state ${quote(this.states[found.op][found.index].name)}`
  }

  /** In the order of the text, but with each velocity right after its position. */
  private numberStates(scale: 'slow' | 'fast'): Declaration[] {
    const positions = this.declarations.ofKind(scale).filter(({ target }) => target.primes === 0)
    const states = positions.flatMap((state) => {
      const velocity = this.declarations.derivativeOf(state)
      return velocity?.kind === scale ? [state, velocity] : [state]
    })
    states.forEach((state, index) => this.terms.set(state, slotTerm(scale, index, Uses[scale])))
    return states
  }

  private define(declaration: Declaration, override: number | undefined): Term {
    if (declaration.kind === 'function') return this.defineFunction(declaration)
    if (declaration.kind === 'expression' || declaration.kind === 'rate') return this.resolve(declaration.value)
    const { term, value } = override === undefined ? this.written(declaration) : this.overridden(declaration, override)
    if (Number.isNaN(value)) return BROKEN
    this.constants.push({ name: declaration.name, definition: term, value })
    return slotTerm('constant', this.values.push(value) - 1, 0)
  }

  private written({ kind, name, value: node }: Declaration): { term: Term; value: number } {
    if (kind === 'parameter') {
      const advice = `To name an expression that varies, write ${quote(`${name} = …`)} without “param”.`
      return this.constant(node, `The parameter ${quote(name)}`, advice)
    }
    const constant = this.constant(node, `The ${name}`)
    if (!(constant.value <= 0)) return constant
    const message = `The ${name} must be positive, but ${this.source.quote(node)} gives ${constant.value}. Use a value above 0.`
    this.source.error('invalid-model', node, message)
    return { term: BROKEN, value: NaN }
  }

  private overridden(declaration: Declaration, value: number): { term: Term; value: number } {
    // The text must be sound with or without the override, though its value is not needed.
    this.resolve(declaration.value)
    return { term: numberTerm(value), value }
  }

  private defineFunction(declaration: Declaration): Term {
    const locals = new Map<string, Term>()
    const standIns = declaration.parameters.map((parameter) => {
      const key = keyOf(parameter)
      // `forcing(t) = …` is too natural to refuse.
      const problem = locals.has(key) ? 'is used twice' : isReserved(key) && key !== 't' ? 'is reserved' : ''
      if (problem) {
        const message = `The argument ${quote(fullName(parameter))} of ${quote(declaration.name)} ${problem}. Choose another name.`
        this.source.error('invalid-model', parameter, message)
      }
      locals.set(key, argumentTerm())
      return locals.get(key)!
    })
    this.arguments.set(declaration, standIns)
    return this.resolve(declaration.value, this.source, locals)
  }
}
