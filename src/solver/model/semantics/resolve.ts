/** From an expression as it was written to a term of the graph. */
import { FUNCTIONS, type BuiltIn } from '../functions.ts'
import { quote, type Range, type Source } from '../source.ts'
import { canonicalName } from '../syntax/characters.ts'
import { fullName, type Call, type Chain, type Node, type Variable } from '../syntax/nodes.ts'
import { isState, keyOf, type Declaration, type Declarations } from './declarations.ts'
import { BROKEN, TIME, numberTerm, type Graph, type Term } from './graph.ts'
import { unknownFunction, unknownName } from './unknown.ts'

/** What the declarations resolved so far stand for. A declaration that is missing is part of a circle. */
export interface Scope {
  declarations: Declarations
  graph: Graph
  terms: Map<Declaration, Term>
  /** The stand-ins for each function's arguments in its term. */
  arguments: Map<Declaration, Term[]>
}

export class Resolver {
  private readonly scope: Scope
  private readonly source: Source
  private readonly locals: Map<string, Term>

  constructor(scope: Scope, source: Source, locals = new Map<string, Term>()) {
    this.scope = scope
    this.source = source
    this.locals = locals
  }

  resolve(node: Node): Term {
    if (node.kind === 'number') return numberTerm(node.value)
    if (node.kind === 'variable') return this.variable(node)
    const operands: Term[] = []
    for (const operand of node.operands) operands.push(this.resolve(operand))
    switch (node.kind) {
      case 'invalid':
        return BROKEN
      case 'group':
        return operands[0]
      case 'call':
        return this.call(node, operands)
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

  /** a < b < c is a < b and b < c, as in mathematics. */
  private comparison(node: Chain, operands: Term[]): Term {
    const { graph } = this.scope
    const at = this.source.span(node)
    const pairs = node.operators.map((op, i) => graph.operation(op, [operands[i], operands[i + 1]], at))
    return graph.chain(pairs, new Array(pairs.length - 1).fill('and'), () => at)
  }

  private variable(variable: Variable): Term {
    const key = keyOf(variable)
    const local = this.locals.get(key)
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
    if (kind !== 'start' && kind !== 'reference') return this.scope.terms.get(declaration) ?? BROKEN
    return this.fail(
      variable,
      `${quote(name)} is a setting, not a value to compute with. Use a parameter of another name.`,
    )
  }

  private undeclared(variable: Variable): Term {
    const { declarations } = this.scope
    const lower = keyOf(variable).toLowerCase()
    // A missing period or horizon has an error of its own.
    if (declarations.isDoubtful(variable) || lower === 'period' || lower === 'horizon') return BROKEN
    const base = variable.primes > 0 && declarations.all.get(canonicalName(variable.name))
    if (base) {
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
    this.source.error('unknown-name', variable, unknownName(variable, declarations, [...this.locals.keys()]))
    return BROKEN
  }

  private uncalled(variable: Variable, parameters: string[]): Term {
    const { name } = variable
    return this.fail(
      variable,
      `${quote(name)} is a function. Give it arguments, as in ${quote(`${name}(${parameters.join(', ')})`)}.`,
    )
  }

  private call(node: Call, args: Term[]): Term {
    const { callee } = node
    const { declarations } = this.scope
    const key = keyOf(callee)
    const declaration = this.locals.has(key) ? undefined : declarations.find(callee)
    if (declaration?.kind === 'function') return this.expand(node, declaration, args)
    const isValue = declaration !== undefined || this.locals.has(key) || /^(?:t|pi|π)$/.test(key)
    // A parameter named `max` leaves max(a, b) alone, but one named `Max` is no spelling of the function.
    const builtIn = FUNCTIONS.get(isValue ? key : key.toLowerCase())
    if (builtIn && isValue && args.length === 1) {
      const advice = `To multiply by the model's own ${quote(key)}, write “${key}*(…)”; rename that to be rid of this warning.`
      this.source.warn(callee, `${this.source.quote(node)} is read as the built-in function. ${advice}`)
    }
    if (builtIn) return this.builtIn(node, builtIn, args)
    if (declarations.isDoubtful(callee)) return BROKEN
    if (isValue) return this.fail(callee, this.notAFunction(node, declaration))
    this.source.error('unknown-name', callee, unknownFunction(callee, declarations))
    return BROKEN
  }

  private notAFunction({ callee, operands, to }: Call, declaration: Declaration | undefined): string {
    const { name } = callee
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
    const body = this.scope.terms.get(declaration)
    if (!body) return BROKEN
    const standIns = this.scope.arguments.get(declaration)!
    return this.scope.graph.substitute(body, new Map(standIns.map((standIn, i) => [standIn, args[i]])))
  }

  private builtIn(node: Call, { op, parameters, variadic }: BuiltIn, args: Term[]): Term {
    const at = this.source.span(node)
    if (args.length === parameters.length) return this.scope.graph.operation(op, args, at)
    if (!variadic || args.length < parameters.length) return this.wrongCount(node, parameters)
    const comma = this.decimalComma(node)
    if (comma) {
      const written = this.source.slice(comma)
      const [decimal, apart] = [written.replace(',', '.'), written.replace(',', ', ')]
      const message = `${quote(written)} may be one number or two. Write ${quote(decimal)} or ${quote(apart)}.`
      // Where no comma has a space after it, the missing space says little.
      if (/,\s/.test(this.source.slice(node))) this.source.error('syntax', comma, message)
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
  private decimalComma({ operands }: Call): Range | undefined {
    const { text } = this.source
    for (let i = 1; i < operands.length; i++) {
      const comma = operands[i - 1].to
      const whole = /(?<![\p{L}\d_.])\d+$/u.exec(text.slice(Math.max(0, comma - 20), comma))
      const fraction = /^,\d+(?![\d.])/.exec(text.slice(comma, comma + 20))
      if (whole && fraction) return { from: comma - whole[0].length, to: comma + fraction[0].length }
    }
  }

  private fail(range: Range, message: string): Term {
    this.source.error('invalid-model', range, message)
    return BROKEN
  }
}
