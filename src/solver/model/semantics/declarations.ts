/** What each name of a model stands for. */
import { MAX_STATES } from '../limits.ts'
import { quote, type Range, type Source } from '../source.ts'
import { MOST_CANDIDATES, didYouMean, nearest } from '../spelling.ts'
import { canonicalName } from '../syntax/characters.ts'
import { fullName, keyOf } from '../syntax/nodes.ts'
import type { Binding, Node, Statement, Variable } from '../syntax/nodes.ts'
import { SETTINGS, findSettings, type Setting } from './settings.ts'

export type Scale = 'slow' | 'fast' | 'state'

export interface Declaration extends Binding {
  /** A `rate` is the left side of a state's equation. For a state, `value` is the start value. */
  kind: 'parameter' | 'expression' | 'function' | 'list' | 'array' | 'rate' | Scale | Setting
  /** As it is shown, with plain primes. */
  name: string
  /** A function's arguments. */
  parameters: Variable[]
  /** An array's declarations, definitions and equations, as they are written. */
  parts?: Part[]
  /** For an element of an array, the value of its loop's counter. */
  count?: number
}

export interface Part extends Binding {
  kind: 'expression' | 'rate' | Scale
  index: Node
}

const RESERVED = new Set(['t', 'pi', 'and', 'or', 'not', ...SETTINGS])

export function isReserved(name: string): boolean {
  return RESERVED.has(name)
}

export class Declarations {
  /** By `keyOf`, in the order of the text but with equations last. Settings are under their names in lower case. */
  readonly all = new Map<string, Declaration>()
  /** Names whose statement has an error already; nothing more is said about them. */
  readonly doubtful = new Set<string>()
  /** Stands for the period in a model that does not give one. */
  readonly unwrittenPeriod = unwrittenPeriod()
  private readonly withEquation: Set<string>
  private readonly source: Source

  constructor(statements: Statement[], source: Source) {
    this.source = source
    const equations: Binding[] = []
    const settings = findSettings(statements)
    for (const statement of statements) {
      if (statement.kind === 'unreadable') for (const { name } of statement.names) this.doubt(name)
      else if (statement.kind === 'function') this.add('function', statement, statement.parameters)
      else if ('bindings' in statement) {
        for (const binding of statement.bindings)
          this.addBinding(statement.kind === 'param' ? 'parameter' : statement.kind, binding)
      } else if (statement.kind === 'equation') {
        if (statement.target.primes > 0) equations.push(statement)
        else this.addBinding(settings.get(statement) ?? 'expression', statement)
      }
    }
    this.withEquation = new Set(equations.map(({ target }) => target.name))
    for (const equation of equations) this.addBinding('rate', equation)
    this.checkStates()
  }

  ofKind(kind: Declaration['kind']): Declaration[] {
    return [...this.all.values()].filter((declaration) => declaration.kind === kind)
  }

  /** The declarations among which to look for the meaning of a misspelt name. */
  candidates(): Declaration[] {
    const first: Declaration[] = []
    for (const declaration of this.all.values()) if (first.push(declaration) === MOST_CANDIDATES) break
    return first
  }

  find(variable: Variable): Declaration | undefined {
    return this.named(fullName(variable))
  }

  /** `PERIOD` is the period, unless it is a name of the model's own. */
  named(name: string): Declaration | undefined {
    const key = canonicalName(name)
    const lower = key.toLowerCase()
    if (this.all.has(key) || !SETTINGS.has(lower)) return this.all.get(key)
    return lower === 'period' ? this.period : this.all.get(lower)
  }

  get period(): Declaration {
    return this.all.get('period') ?? this.unwrittenPeriod
  }

  /** What gives a state's derivative: its equation, or for a second-order state its velocity. */
  derivativeOf(state: Declaration): Declaration | undefined {
    return this.all.get(`${keyOf(state.target)}'`)
  }

  isDoubtful({ name }: { name: string }): boolean {
    return this.doubtful.has(canonicalName(name))
  }

  private doubt(name: string): void {
    this.doubtful.add(canonicalName(name))
    if (SETTINGS.has(name.toLowerCase())) this.doubtful.add(name.toLowerCase())
  }

  private addBinding(kind: Declaration['kind'], binding: Binding): void {
    const { target, index, value, loop } = binding
    const problem = problemWithForm(kind, binding)
    if (problem) {
      this.source.error('invalid-model', target, problem)
      this.doubt(target.name)
    } else if (index) this.addPart({ kind: kind as Part['kind'], target, index, value, loop })
    else if (kind === 'rate') this.addEquation(binding)
    else this.add(kind === 'expression' && value.kind === 'list' ? 'list' : kind, binding)
  }

  private addPart(part: Part): void {
    const { kind, target, value } = part
    const key = canonicalName(target.name)
    const array = this.all.get(key)
    const name = quote(target.name)
    let problem = this.problemWithName(kind, target)
    if (array && !array.parts)
      problem ??= `${name} has an index here, but line ${this.source.span(array.target).line} does not make it an array. Remove the index, or write ${quote(`state ${target.name}[1..N] = 0`)} there.`
    if (!array && kind === 'rate')
      problem ??= `${name} has an equation but is not a state. Declare it with ${quote(`state ${target.name}[1..N] = 0`)}.`
    if (problem) {
      if (!this.isDoubtful(target)) this.source.error('invalid-model', target, problem)
      this.doubt(target.name)
    } else if (array) array.parts!.push(part)
    else
      this.all.set(key, {
        kind: 'array',
        name: target.name,
        target: { ...target, primes: 0 },
        value,
        parameters: [],
        parts: [part],
      })
  }

  private add(kind: Declaration['kind'], { target, value }: Binding, parameters: Variable[] = []): void {
    const isSetting = SETTINGS.has(kind)
    const key = isSetting ? kind : keyOf(target)
    const problem = isSetting ? undefined : this.problemWithName(kind, target)
    const earlier = this.all.get(key)
    if (problem) {
      this.source.error('invalid-model', target, problem)
      this.doubt(target.name)
    } else if (earlier) this.reportDuplicate(earlier, kind, target)
    else this.all.set(key, { kind, name: isSetting ? kind : fullName(target), target, value, parameters })
  }

  private problemWithName(kind: Declaration['kind'], target: Variable): string | undefined {
    const name = canonicalName(target.name)
    if (kind === 'parameter' && (name === 'period' || name === 'horizon')) {
      return `${quote(name)} is not declared with “param”. Write “${name} = …” on its own line; --set can still change it.`
    }
    if (name === 'pi') return '“pi” is built in and cannot be defined. Remove this, or choose another name.'
    if (name === 't') return '“t” is the time and cannot be defined. Remove this, or choose another name.'
    if (isReserved(name)) return `${quote(name)} is reserved. Choose another name, such as “${name}1”.`
    if (kind === 'parameter' && target.primes > 0) {
      return `${quote(fullName(target))} cannot be a parameter: a prime marks a derivative. Choose a name without one.`
    }
    if (target.primes > (kind === 'rate' ? 2 : 1)) {
      return `${quote(fullName(target))} is of too high an order. An equation is of first or second order, and start values go up to ${quote(`${target.name}'`)}. Add a state for a higher derivative.`
    }
  }

  private reportDuplicate(earlier: Declaration, kind: Declaration['kind'], target: Variable): void {
    const name = quote(fullName(target))
    const { line } = this.source.span(earlier.target)
    let message = `${name} is defined twice, here and on line ${line}. Remove or rename one of them.`
    if (isState(earlier) && kind === 'expression') {
      message = `${name} is defined twice: line ${line} makes it a state. For its equation, write ${quote(`${target.name}' = …`)}.`
      this.doubt(target.name)
    } else if (isState(earlier) && kind === 'rate') {
      message = `${name} has a start value on line ${line}, as in a second-order state, but this equation is of first order. Write ${quote(`${target.name}'' = …`)}, or remove that start value.`
      this.doubt(target.name)
    }
    this.source.error('invalid-model', target, message)
  }

  private addEquation(equation: Binding): void {
    const { target } = equation
    const state = this.all.get(canonicalName(target.name))
    if (!state || !isState(state)) return this.reportStateless(equation, state)
    const velocity = this.derivativeOf(state)
    if (target.primes === 2 && !(velocity && isState(velocity)) && !this.isDoubtful(target)) {
      const advice = velocity
        ? `and one of first order on line ${this.source.span(velocity.target).line}. Remove one of them.`
        : `so ${quote(`${state.name}'`)} needs a start value too. Write ${quote(`${state.kind} ${state.name} = …, ${state.name}' = 0`)}.`
      this.source.error('invalid-model', target, `${quote(state.name)} has an equation of second order, ${advice}`)
      this.doubt(target.name)
    }
    this.add('rate', equation)
  }

  private reportStateless({ target }: Binding, other: Declaration | undefined): void {
    if (this.isDoubtful(target)) return
    const name = quote(target.name)
    const declare = quote(`state ${target.name} = 0`)
    if (other?.parts) {
      const message = `${name} is an array. Write its equation as ${quote(`${target.name}[i]' = … for i in 1..N`)}.`
      this.source.error('invalid-model', target, message)
    } else if (other) {
      const message = `${name} has an equation, but line ${this.source.span(other.target).line} does not make it a state. Write ${declare} there.`
      this.source.error('invalid-model', target, message)
    } else {
      const waiting = this.candidates().filter((state) => isState(state) && !this.withEquation.has(state.target.name))
      const meant = nearest(
        target.name,
        waiting.map((state) => state.target.name),
      )
      this.source.error(
        'unknown-name',
        target,
        `${name} has an equation but is not a state.${didYouMean(meant)} Declare a new state with ${declare}.`,
      )
      if (meant) this.doubt(meant)
    }
    this.doubt(target.name)
  }

  private checkStates(): void {
    const states = [...this.all.values()].filter(isState)
    if (states.length > MAX_STATES) refuseStates(states.length, states[MAX_STATES].target, this.source)
    for (const state of states) {
      const problem = this.isDoubtful(state.target) ? undefined : this.problemWithState(state)
      if (problem) this.source.error('invalid-model', state.target, problem)
    }
  }

  private problemWithState(state: Declaration): string | undefined {
    const { name, kind, target } = state
    const position = this.all.get(canonicalName(target.name))
    if (position?.kind !== kind) {
      return `${quote(name)} is the velocity of ${quote(target.name)}, which is not declared with “${kind}”. Declare them together: ${quote(`${kind} ${target.name} = 0, ${name} = 0`)}.`
    }
    if (this.derivativeOf(state)) return undefined
    return `The state ${quote(target.name)} has no equation. Add ${quote(`${name}' = …`)}, or declare a constant with “param”.`
  }
}

function unwrittenPeriod(): Declaration {
  const nowhere = { from: 0, to: 0 }
  const target: Variable = { kind: 'variable', name: 'period', primes: 0, ...nowhere }
  return {
    kind: 'period',
    name: 'period',
    target,
    value: { kind: 'invalid', operands: [], ...nowhere },
    parameters: [],
  }
}

function problemWithForm(kind: Declaration['kind'], { target, index, value, loop }: Binding): string | undefined {
  const { name } = target
  if (kind === 'parameter' && (index || value.kind === 'list')) {
    const written = index ? `${name}[i] = … for i in 1..N` : `${name} = […]`
    return `A parameter is one number. Write ${quote(written)} without “param”; its values may use parameters.`
  }
  if (loop && (!index || index.kind === 'bounds')) {
    const element = `${name}[${loop.counter.name}]${"'".repeat(target.primes)}`
    return `With “for”, the left side is one element of an array. Write ${quote(`${element} = …`)}, or add the terms up with “sum(… for …)”.`
  }
}

export function refuseStates(count: number, place: Range, source: Source): never {
  const message = `The model has ${count} states, and the limit is ${MAX_STATES}. Use a coarser model.`
  return source.abandon('too-large', place, message)
}

export function isState({ kind }: Pick<Declaration, 'kind'>): boolean {
  return kind === 'slow' || kind === 'fast' || kind === 'state'
}
