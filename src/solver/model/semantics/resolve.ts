/** From an expression as it was written to a term of the graph. */
import { FUNCTIONS, type BuiltIn } from '../functions.ts'
import { MAX_NESTING } from '../limits.ts'
import { quote, type Range, type Source } from '../source.ts'
import { canonicalName } from '../syntax/characters.ts'
import { fullName, keyOf, type Call, type Chain, type Node, type Variable } from '../syntax/nodes.ts'
import { isReserved, isState, type Declaration } from './declarations.ts'
import type { Definitions } from './definitions.ts'
import { BROKEN, LATE, TIME, UNKNOWN, Uses, VARYING, numberTerm, type Term } from './graph.ts'
import { element, fold } from './indexing.ts'
import { interpolation } from './tables.ts'
import { unknownFunction, unknownName } from './unknown.ts'

/** A function that is read again at each call takes room on the stack for each that it calls. */
const DEEPEST_CALL = MAX_NESTING / 10

interface Context {
  /** A function's arguments and the counters of loops. */
  locals: Map<string, Term>
  /** Only checks names, as in a branch that is not taken. The model's own values are then all `LATE`. */
  idle: boolean
  calls: number
}

export class Resolver {
  readonly scope: Definitions
  readonly source: Source
  readonly context: Context

  constructor(scope: Definitions, source: Source, context?: Partial<Context>) {
    this.scope = scope
    this.source = source
    this.context = { locals: new Map(), idle: false, calls: 0, ...context }
  }

  /** The resolver for the inside of a loop. */
  counting(counter: Variable, count: Term): Resolver {
    if (isReserved(keyOf(counter)))
      this.fail(counter, `${quote(counter.name)} is reserved. Count with “i” or another name.`)
    const locals = new Map(this.context.locals).set(keyOf(counter), count)
    return new Resolver(this.scope, this.source, { ...this.context, locals })
  }

  /** Reports the mistakes in an expression whose value is not needed. */
  check(node: Node): void {
    if (this.scope.checked.size === this.scope.checked.add(node).size) return
    new Resolver(this.scope, this.source, { ...this.context, idle: true }).resolve(node)
  }

  resolve(node: Node): Term {
    this.scope.graph.spend(1)
    if (node.kind === 'number') return numberTerm(node.value)
    if (node.kind === 'variable') return this.variable(node)
    if (node.kind === 'element') return element(node, this)
    if (node.kind === 'fold') return fold(node, this)
    if (node.kind === 'call') return this.call(node)
    const operands = this.operandsOf(node)
    switch (node.kind) {
      case 'invalid':
      case 'bounds':
        return BROKEN
      case 'list':
        return this.fail(
          node,
          `${this.source.quote(node)} is a list, where one number is needed. Group with round brackets, or name the list, as in “xs = [1, 2]”, and take “xs[i]”.`,
        )
      case 'group':
        return operands[0]
      case 'neg':
      case 'not':
      case 'pow':
        return this.scope.graph.operation(node.kind, operands, this.source.span(node))
      case 'comparison':
        return this.comparison(node, operands)
      default:
        return this.scope.graph.chain(operands, node.operators, (last) =>
          this.source.span({ from: node.from, to: node.operands[last].to }),
        )
    }
  }

  private operandsOf({ operands }: { operands: Node[] }): Term[] {
    const terms: Term[] = []
    for (const operand of operands) terms.push(this.resolve(operand))
    return terms
  }

  /** a < b < c is a < b and b < c, as in mathematics. */
  private comparison(node: Chain, operands: Term[]): Term {
    const { graph } = this.scope
    const at = this.source.span(node)
    const pairs = node.operators.map((op, i) => graph.operation(op, [operands[i], operands[i + 1]], at))
    return graph.chain(pairs, new Array(pairs.length - 1).fill('and'), () => at)
  }

  private variable(variable: Variable): Term {
    const key = keyOf(variable)
    const local = this.context.locals.get(key)
    if (local) return local
    const declaration = this.scope.declarations.find(variable)
    if (declaration) return this.declared(variable, declaration)
    if (key === 't') return TIME
    if (key === 'π' || key.toLowerCase() === 'pi') return numberTerm(Math.PI)
    return this.undeclared(variable)
  }

  private declared(variable: Variable, declaration: Declaration): Term {
    const { kind, name, parameters } = declaration
    if (kind === 'function') return this.uncalled(variable, parameters.map(fullName))
    if (kind === 'array' || kind === 'list') return this.unindexed(variable, kind)
    if (kind !== 'start' && kind !== 'reference') return this.context.idle ? LATE : this.valueOf(variable, declaration)
    return this.fail(
      variable,
      `${quote(name)} is a setting, not a value to compute with. Use a parameter of another name.`,
    )
  }

  private valueOf(variable: Variable, declaration: Declaration): Term {
    const term = this.scope.termOf(declaration)
    if (declaration.kind === 'period' && this.scope.periodSource === 'none')
      return this.fail(
        variable,
        'The model gives no period, and none can be found from its equations. Add “period = …”.',
      )
    if (declaration.kind === 'horizon' && this.scope.valueOf(declaration) === Infinity)
      return this.fail(
        variable,
        'The horizon is “inf”, which is no value to compute with. Use a parameter in its place.',
      )
    return term
  }

  private unindexed(variable: Variable, kind: 'array' | 'list'): Term {
    if (this.scope.declarations.isDoubtful(variable)) return BROKEN
    const { name, primes } = variable
    const one = `${name}[i]${"'".repeat(primes)}`
    return this.fail(
      variable,
      `${quote(name)} is ${kind === 'list' ? 'a list' : 'an array'}. Take one element, as in ${quote(one)}, or add them up with ${quote(`sum(${one} for i in 1..N)`)}.`,
    )
  }

  private undeclared(variable: Variable): Term {
    const { declarations } = this.scope
    const lower = keyOf(variable).toLowerCase()
    // A missing horizon has an error of its own.
    if (declarations.isDoubtful(variable) || lower === 'horizon') return BROKEN
    const base = variable.primes > 0 && declarations.all.get(canonicalName(variable.name))
    if (base) {
      if (base.parts) return this.unindexed(variable, 'array')
      if (isState(base) && !declarations.derivativeOf(base)) return BROKEN
      const reason = isState(base)
        ? 'is of a higher order than the equation of'
        : 'has no meaning: no equation gives the derivative of'
      return this.fail(
        variable,
        `${quote(fullName(variable))} ${reason} ${quote(base.name)}. Write that derivative out.`,
      )
    }
    const builtIn = FUNCTIONS.get(keyOf(variable))
    if (builtIn) return this.uncalled(variable, builtIn.parameters)
    this.source.errorOnce('unknown-name', variable, () =>
      unknownName(variable, declarations, [...this.context.locals.keys()]),
    )
    return BROKEN
  }

  private uncalled(variable: Variable, parameters: string[]): Term {
    const { name } = variable
    return this.fail(
      variable,
      `${quote(name)} is a function. Give it arguments, as in ${quote(`${name}(${parameters.join(', ')})`)}.`,
    )
  }

  private call(node: Call): Term {
    const { callee } = node
    const { declarations } = this.scope
    const key = keyOf(callee)
    const isLocal = this.context.locals.has(key)
    const declaration = isLocal ? undefined : declarations.find(callee)
    if (declaration?.kind === 'function') return this.expand(node, declaration, this.operandsOf(node))
    const isValue = declaration !== undefined || isLocal || /^(?:t|pi|π)$/.test(key)
    // A parameter named `max` leaves max(a, b) alone, but one named `Max` is no spelling of the function.
    const builtIn = FUNCTIONS.get(isValue ? key : key.toLowerCase())
    if (builtIn && isValue && node.operands.length === 1) {
      const advice = `To multiply by the model's own ${quote(key)}, write “${key}*(…)”; rename that to be rid of this warning.`
      this.source.warn(callee, `${this.source.quote(node)} is read as the built-in function. ${advice}`)
    }
    if (builtIn) return this.builtIn(node, builtIn)
    if (!isValue && key.toLowerCase() === 'sum')
      return this.fail(node, '“sum” needs a range, as in “sum(u[i] for i in 1..N)”.')
    this.operandsOf(node)
    if (declarations.isDoubtful(callee)) return BROKEN
    if (isValue) return this.fail(callee, this.notAFunction(node, declaration))
    this.source.errorOnce('unknown-name', callee, () => unknownFunction(callee, declarations))
    return BROKEN
  }

  private notAFunction({ callee, operands, to }: Call, declaration: Declaration | undefined): string {
    const { name } = callee
    if (declaration?.kind === 'array' || declaration?.kind === 'list')
      return `An index stands in square brackets. Write ${quote(`${name}[${this.source.slice(operands[0])}]`)}.`
    const product = `To multiply, write ${quote(`${name}*${this.source.slice({ from: callee.to, to }).trim()}`)}.`
    const [first] = operands
    const ofTime = first.kind === 'variable' && first.name === 't'
    const delays =
      declaration && isState(declaration) ? ' A state has only its present value; there are no delays.' : ''
    return `${quote(name)} is not a function. ${ofTime ? `Write ${quote(name)} without “(t)”.` : product + delays}`
  }

  private expand(node: Call, declaration: Declaration, args: Term[]): Term {
    if (args.length !== declaration.parameters.length)
      return this.wrongCount(node, declaration.parameters.map(fullName))
    if (this.context.idle) return LATE
    const body = this.scope.termOf(declaration)
    if (body === BROKEN) return BROKEN
    if (body.uses & Uses.late) return this.readAgain(declaration, args)
    const standIns = this.scope.arguments.get(declaration)!
    return this.scope.graph.substitute(body, new Map(standIns.map((standIn, i) => [standIn, args[i]])))
  }

  private readAgain({ parameters, value }: Declaration, args: Term[]): Term {
    const calls = this.context.calls + 1
    if (calls > DEEPEST_CALL)
      this.scope.graph.refuse(`hands an index through more than ${DEEPEST_CALL} functions. Use fewer.`)
    const locals = new Map(parameters.map((parameter, i) => [keyOf(parameter), args[i]]))
    return new Resolver(this.scope, this.scope.source, { locals, calls }).resolve(value)
  }

  /** A constant condition is decided here, since the other branch may have an index that is out of range. */
  private choice(node: Call): Term {
    const [test, ...branches] = node.operands
    const condition = this.resolve(test)
    if (condition.uses & VARYING)
      return this.scope.graph.operation(
        'if',
        [condition, ...this.operandsOf({ operands: branches })],
        this.source.span(node),
      )
    const isKnown = !(condition.uses & (UNKNOWN | Uses.error))
    const taken = isKnown ? branches[this.scope.evaluate(condition) !== 0 ? 0 : 1] : null
    for (const branch of branches) if (branch !== taken) this.check(branch)
    return taken ? this.resolve(taken) : condition.uses & Uses.error ? BROKEN : LATE
  }

  private builtIn(node: Call, { op, parameters, variadic }: BuiltIn): Term {
    const fits = node.operands.length === parameters.length
    if (op === 'interp') return fits ? interpolation(node, this) : this.wrongCount(node, parameters)
    if (op === 'if' && fits && this.scope.hasArrays) return this.choice(node)
    const args = this.operandsOf(node)
    const at = this.source.span(node)
    if (fits) return this.scope.graph.operation(op, args, at)
    if (!variadic || args.length < parameters.length) return this.wrongCount(node, parameters)
    const comma = this.decimalComma(node)
    if (comma) {
      const written = this.source.slice(comma)
      const [decimal, apart] = [written.replace(',', '.'), written.replace(',', ', ')]
      const message = `${quote(written)} may be one number or two. Write ${quote(decimal)} or ${quote(apart)}.`
      // Where no comma has a space after it, the missing space says little.
      if (/,\s/.test(this.source.slice(node))) this.source.errorOnce('syntax', comma, message)
      else this.source.warn(comma, `${message} It is read as two.`)
    }
    return this.scope.graph.chain(args, new Array(args.length - 1).fill(op), () => at)
  }

  private wrongCount(node: Call, parameters: string[]): Term {
    const { name } = node.callee
    const comma = node.operands.length > parameters.length && this.decimalComma(node)
    const advice = comma
      ? `For one number, write ${quote(this.source.slice(comma).replace(',', '.'))} instead of ${this.source.quote(comma)}.`
      : `Write ${quote(`${name}(${parameters.join(', ')})`)}.`
    const count = `${parameters.length} argument${parameters.length === 1 ? '' : 's'}`
    return this.fail(
      node,
      `${quote(name)} takes ${count}, but ${this.source.quote(node)} has ${node.operands.length}. ${advice}`,
    )
  }

  /** Two arguments that could be one number with a decimal comma. */
  decimalComma({ operands }: { operands: Node[] }): Range | undefined {
    const { text } = this.source
    for (let i = 1; i < operands.length; i++) {
      const comma = operands[i - 1].to
      const whole = /(?<![\p{L}\d_.])\d+$/u.exec(text.slice(Math.max(0, comma - 20), comma))
      const fraction = /^,\d+(?![\d.])/.exec(text.slice(comma, comma + 20))
      if (whole && fraction) return { from: comma - whole[0].length, to: comma + fraction[0].length }
    }
  }

  fail(range: Range, message: string): Term {
    this.source.errorOnce('invalid-model', range, message)
    return BROKEN
  }
}
