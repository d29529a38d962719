/** Gives every declared name its term, and every constant its value. */
import type { PeriodSource } from '../../types.ts'
import { evaluateShared } from '../operators.ts'
import { quote, type Source } from '../source.ts'
import { fullName, keyOf, withoutBrackets, type Node } from '../syntax/nodes.ts'
import type { Constant, Expr } from '../types.ts'
import { Arrays } from './arrays.ts'
import { isReserved, isState, type Declaration, type Declarations } from './declarations.ts'
import {
  BROKEN,
  Graph,
  UNKNOWN,
  Uses,
  VARYING,
  argumentTerm,
  numberTerm,
  slotTerm,
  witness,
  type Term,
} from './graph.ts'
import { defineInOrder, type Definer } from './order.ts'
import { Resolver } from './resolve.ts'
import { Smoother } from './singularities.ts'
import { Tables } from './tables.ts'

/** The value is NaN after an error. */
interface Valued {
  term: Term
  value: number
}

/** The term of an array or a list, which only says that it has no error. */
const SOUND = numberTerm(0)
const FAILED: Valued = { term: BROKEN, value: NaN }

export class Definitions implements Definer {
  readonly declarations: Declarations
  readonly source: Source
  readonly graph: Graph
  readonly arrays: Arrays
  readonly tables = new Tables()
  readonly hasArrays: boolean
  /** The stand-ins for each function's arguments in its term. */
  readonly arguments = new Map<Declaration, Term[]>()
  /** The branches that have been read for their mistakes alone. */
  readonly checked = new Set<Node>()
  readonly constants: Constant[] = []
  /** Null while the period is still to be found. Whatever uses it is broken until then. */
  periodSource: PeriodSource | null = 'given'
  private readonly overridden: Map<Declaration, number>
  private readonly smoother: Smoother
  private readonly terms = new Map<Declaration, Term>()
  private readonly stateOf = new Map<Term, Declaration>()
  private readonly values: number[] = []
  private readonly evaluated = new Map<Expr, number>()
  private readonly inIndices = new Set<Expr>()
  /** What the present attempt has asked for in vain. */
  private readonly missing = new Set<Declaration>()

  constructor(declarations: Declarations, overridden: Map<Declaration, number>, source: Source) {
    this.declarations = declarations
    this.overridden = overridden
    this.source = source
    this.graph = new Graph(source)
    this.smoother = new Smoother(this.graph)
    this.arrays = new Arrays(this)
    this.hasArrays = [...declarations.all.values()].some(({ kind }) => kind === 'array' || kind === 'list')
    if (!declarations.all.has('period') && !overridden.has(declarations.period)) {
      this.periodSource = null
      this.giveUp(declarations.period)
    }
    this.defineAll()
  }

  /** Takes the period that the equations have, or null for none, and defines what was waiting for it. */
  supplyPeriod(found: Expr | null): void {
    const { period, all } = this.declarations
    const definition = found ?? this.terms.get(all.get('horizon')!) ?? BROKEN
    this.periodSource = found ? 'found' : 'none'
    this.terms.set(period, this.addConstant(period, definition, this.evaluate(definition)))
    for (const [declaration, { uses }] of this.terms)
      if (uses & Uses.error && declaration !== period) this.terms.delete(declaration)
    this.defineAll()
  }

  isDefined(declaration: Declaration): boolean {
    const { kind } = declaration
    return this.terms.has(declaration) || isState(declaration) || kind === 'start' || kind === 'reference'
  }

  attempt(declaration: Declaration): Declaration[] {
    const { operations } = this.graph
    this.missing.clear()
    const term = this.define(declaration)
    if (this.missing.size === 0) this.terms.set(declaration, term)
    else this.graph.operations = operations
    return [...this.missing]
  }

  giveUp(declaration: Declaration): void {
    this.terms.set(declaration, BROKEN)
  }

  termOf(declaration: Declaration): Term {
    let term = this.terms.get(declaration)
    if (!term && isState(declaration)) {
      const op = declaration.kind === 'slow' ? 'slow' : 'fast'
      this.terms.set(declaration, (term = slotTerm(op, -1, Uses[op])))
      this.stateOf.set(term, declaration)
    }
    if (!term) this.missing.add(declaration)
    return term ?? BROKEN
  }

  /** Reads expressions of the model's text, or of another source. `inside` gives an element's counter its value. */
  resolver(source = this.source, inside?: Pick<Declaration, 'loop' | 'count'>): Resolver {
    const resolver = new Resolver(this, source)
    return inside?.loop ? resolver.counting(inside.loop.counter, numberTerm(inside.count!)) : resolver
  }

  resolve(node: Node, by: Source | Resolver = this.source): Term {
    const resolver = by instanceof Resolver ? by : this.resolver(by)
    this.graph.blame = resolver.source === this.source ? node : null
    return this.smoother.smooth(resolver.resolve(node))
  }

  evaluate(constant: Expr): number {
    return evaluateShared(constant, this.values, this.evaluated)
  }

  /** Resolves an expression that must be a finite constant. `what` begins a sentence. */
  constant(
    node: Node,
    what: string,
    where: { source?: Source; inside?: Pick<Declaration, 'loop' | 'count'>; advice?: string } = {},
  ): Valued {
    const resolver = this.resolver(where.source, where.inside)
    return this.asConstant(this.resolve(node, resolver), node, what, resolver, where.advice)
  }

  asConstant(
    term: Term,
    node: Node,
    what: string,
    resolver: Resolver,
    advice = 'Use only numbers and parameters here.',
  ): Valued {
    if (term.uses & VARYING)
      resolver.fail(node, `${what} must be constant, but it depends on ${this.culprit(term)}. ${advice}`)
    else if (!(term.uses & (Uses.error | UNKNOWN))) {
      const value = this.evaluate(term)
      if (Number.isFinite(value)) return { term, value }
      const cause = Number.isNaN(value)
        ? 'is not a number. Look for 0/0, or a root, power or logarithm of a negative value.'
        : 'is infinite. Look for a division by zero or an overflow.'
      resolver.fail(node, `${what}, ${resolver.source.quote(node)}, ${cause}`)
    }
    return FAILED
  }

  /** Marks the constants that an index is made of. */
  markDiscrete(index: Expr): void {
    for (const parts = [index]; parts.length > 0;) {
      const part = parts.pop()!
      if (part.op === 'number' || this.inIndices.size === this.inIndices.add(part).size) continue
      if ('args' in part) for (const arg of part.args) parts.push(arg)
      if (part.op !== 'constant') continue
      this.constants[part.index].discrete = true
      parts.push(this.constants[part.index].definition)
    }
  }

  /** The value of a parameter, the period or the horizon; NaN after an error. */
  valueOf(declaration: Declaration | undefined): number {
    return this.values[this.indexOf(declaration)] ?? NaN
  }

  /** A constant's or a numbered state's place in its list, or −1. */
  indexOf(declaration: Declaration | undefined): number {
    const term = declaration && this.terms.get(declaration)
    return term && 'index' in term ? term.index : -1
  }

  /** What gives a state's derivative: its equation, or for a second-order state its velocity. */
  derivativeOf(state: Declaration): Declaration | undefined {
    return state.index ? this.arrays.elements.get(`${keyOf(state.target)}'`) : this.declarations.derivativeOf(state)
  }

  /** The right sides of all equations. */
  rates(): Term[] {
    return [...this.terms].flatMap(([{ kind }, term]) => (kind === 'rate' ? [term] : []))
  }

  /** In the order of the text, but with each velocity right after its position, and the undivided states last. */
  numberStates(): { slow: Declaration[]; fast: Declaration[] } {
    const all = [...this.declarations.all.values()].flatMap((each) =>
      each.parts ? this.arrays.elementsOf(each) : each,
    )
    const declaredBy = (keyword: string): Declaration[] =>
      all.flatMap((state) => {
        if (state.kind !== keyword || state.target.primes > 0) return []
        const velocity = this.derivativeOf(state)
        return velocity?.kind === keyword ? [state, velocity] : state
      })
    const states = { slow: declaredBy('slow'), fast: [...declaredBy('fast'), ...declaredBy('state')] }
    for (const list of Object.values(states))
      list.forEach((state, index) => Object.assign(this.termOf(state), { index }))
    return states
  }

  /** Names a state, or the time, on which a term depends. */
  private culprit(term: Term): string {
    const state = this.stateOf.get(witness(term, VARYING))
    if (!state) return 'the time “t”'
    return `the ${state.kind === 'state' ? '' : `${state.kind} `}state ${quote(state.name)}`
  }

  /** Parameters keep the order of the text where they can. */
  private defineAll(): void {
    const { declarations } = this
    for (const root of [...declarations.ofKind('parameter'), ...declarations.all.values(), declarations.period])
      defineInOrder(root, this, this.source)
    for (const element of this.arrays.elements.values()) defineInOrder(element, this, this.source)
  }

  private define(declaration: Declaration): Term {
    const { kind, value: node } = declaration
    this.graph.blame = node
    if (kind === 'function') return this.defineFunction(declaration)
    if (kind === 'expression' || kind === 'rate') return this.resolve(node, this.resolver(this.source, declaration))
    if (kind === 'array') return this.arrays.layOut(declaration) ? SOUND : BROKEN
    if (kind === 'list') return this.tables.define(declaration, this.resolver()) ? SOUND : BROKEN
    const override = this.overridden.get(declaration)
    const isEndless = kind === 'horizon' && this.isInfinity(node)
    // The text must be sound with or without the override, though its value is not needed.
    if (override !== undefined && !isEndless) this.resolve(node)
    const given = override ?? (isEndless ? Infinity : undefined)
    const { term, value } = given === undefined ? this.written(declaration) : { term: numberTerm(given), value: given }
    return this.missing.size > 0 ? BROKEN : this.addConstant(declaration, term, value)
  }

  private addConstant({ name }: Declaration, definition: Expr, value: number): Term {
    if (Number.isNaN(value)) return BROKEN
    this.constants.push({ name, definition, value, discrete: false })
    return slotTerm('constant', this.values.push(value) - 1, 0)
  }

  private isInfinity(node: Node): boolean {
    const inner = withoutBrackets(node)
    return inner.kind === 'variable' && keyOf(inner).toLowerCase() === 'inf' && !this.declarations.find(inner)
  }

  private written({ kind, name, value: node }: Declaration): Valued {
    if (kind === 'parameter') {
      const advice = `To name an expression that varies, write ${quote(`${name} = …`)} without “param”.`
      return this.constant(node, `The parameter ${quote(name)}`, { advice })
    }
    const constant = this.constant(node, `The ${name}`)
    if (!(constant.value <= 0)) return constant
    const message = `The ${name} must be positive, but ${this.source.quote(node)} gives ${constant.value}. Use a value above 0.`
    this.source.errorOnce('invalid-model', node, message)
    return FAILED
  }

  private defineFunction(declaration: Declaration): Term {
    const locals = new Map<string, Term>()
    const standIns = declaration.parameters.map((parameter) => {
      const key = keyOf(parameter)
      // `forcing(t) = …` is too natural to refuse.
      const problem = locals.has(key) ? 'is used twice' : isReserved(key) && key !== 't' ? 'is reserved' : ''
      if (problem) {
        const message = `The argument ${quote(fullName(parameter))} of ${quote(declaration.name)} ${problem}. Choose another name.`
        this.source.errorOnce('invalid-model', parameter, message)
      }
      locals.set(key, argumentTerm())
      return locals.get(key)!
    })
    this.arguments.set(declaration, standIns)
    return this.resolve(declaration.value, new Resolver(this, this.source, { locals }))
  }
}
