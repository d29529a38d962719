/** What the ids of an SBML model stand for in its formulas. */
import { call, nameOf, negative, number, product, quotient, sum, TIME, ZERO, type Formula } from '../formula.ts'
import { onlyChild, readMath, unwrap, type Scope } from '../mathml.ts'
import { definedTwice, invalid, malformed, quote, REMEDY, unknownName, unsupported } from '../refusal.ts'
import type { Quantity, Section, Translation } from '../translation.ts'
import { required, textOf, unknownElement, type Element } from '../xml.ts'
import { mathOf } from './elements.ts'

/** As SBML level 3 fixes it. */
const AVOGADRO = 6.02214179e23

export interface Species {
  element: Element
  /** Its concentration, or its amount if it has no `size`. */
  quantity: Quantity
  /** The compartment that its amount is divided by. */
  size?: Quantity
  /** Where that compartment varies, the amount is what is kept, and the concentration follows. */
  amount?: Quantity
}

type Locals = ReadonlyMap<string, Quantity>

export class Symbols {
  readonly species = new Map<Quantity, Species>()
  /** Start values given as concentrations where the amount is kept. The size itself may be computed from them. */
  readonly startConcentrations = new Map<Quantity, Formula>()
  private readonly byId = new Map<string, Quantity>()
  private readonly functions = new Set<Quantity>()
  private readonly translation: Translation

  constructor(translation: Translation) {
    this.translation = translation
  }

  introduce(element: Element, role: Quantity['role'], section: Section): Quantity {
    const { attributes, line } = element
    const name = required(element, 'id')
    const earlier = this.byId.get(name)
    if (earlier) definedTwice(line, name, earlier.line)
    const note = attributes.name === name ? undefined : attributes.name
    const quantity = this.translation.add({ name, role, section, unit: attributes.units, note, line })
    this.byId.set(name, quantity)
    if (role === 'function') this.functions.add(quantity)
    return quantity
  }

  /** What an attribute refers to. */
  find(element: Element, attribute: string): Quantity {
    const id = required(element, attribute)
    return this.byId.get(id) ?? unknownName(element.line, id)
  }

  /** The formula that an element holds, if it holds one. */
  read(holder: Element | undefined, locals: Locals = new Map()): Formula | undefined {
    const math = mathOf(holder)
    return math && readMath(math, this.scope(locals))
  }

  defineFunction(quantity: Quantity, element: Element): void {
    const lambda = mathOf(element)
    if (!lambda) return
    const { children, line } = lambda
    const bound = children.filter(({ name }) => name === 'bvar')
    if (lambda.name !== 'lambda' || children.length !== bound.length + 1)
      malformed(line, 'A function is a <lambda> with its arguments and one formula. Write this one so.')
    const { section } = quantity
    const list = bound.map((bvar): Quantity => ({
      name: textOf(onlyChild(bvar)).trim(),
      role: 'argument',
      section,
      line,
    }))
    // The model language has no function of no arguments.
    if (list.length === 0) quantity.role = 'expression'
    else quantity.arguments = list
    quantity.value = readMath(children.at(-1)!, this.scope(new Map(list.map((argument) => [argument.name, argument]))))
  }

  private scope(locals: Locals): Scope {
    const named = (ci: Element): Quantity => {
      const id = textOf(ci).trim()
      return locals.get(id) ?? this.byId.get(id) ?? unknownName(ci.line, id)
    }
    const scope: Scope = {
      value: (element) => {
        if (element.name === 'ci') return nameOf(named(element))
        const symbol = symbolOf(element)
        return symbol === 'time' ? TIME : symbol === 'avogadro' ? number(AVOGADRO) : unknownSymbol(element)
      },
      application: (head, operands) => {
        if (head.name === 'ci') {
          const args = operands.map((operand) => readMath(operand, scope))
          return args.length > 0 ? call(this.callee(head), args) : nameOf(this.callee(head))
        }
        if (head.name !== 'csymbol') unknownElement(head, 'apply')
        if (symbolOf(head) !== 'rateOf') unknownSymbol(head)
        const [operand, extra] = operands.map(unwrap)
        if (operand?.name !== 'ci' || extra) malformed(head.line, '“rateOf” takes one id. Give it one <ci>.')
        return this.rateOf(named(operand), head.line)
      },
    }
    return scope
  }

  private callee(ci: Element): Quantity {
    const id = textOf(ci).trim()
    const quantity = this.byId.get(id) ?? unknownName(ci.line, id)
    if (!this.functions.has(quantity)) invalid(ci.line, `${quote(id)} is not a function. Remove the <apply> around it.`)
    return quantity
  }

  private rateOf(quantity: Quantity, line: number): Formula {
    if (quantity.role === 'state') return { op: 'rate', quantity }
    if (quantity.role === 'parameter') return ZERO
    const { amount, size } = this.species.get(quantity) ?? {}
    if (!amount || !size)
      unsupported(
        line,
        `“rateOf” of ${quote(quantity.name)}, which has no rate of its own`,
        'Write its derivative out.',
      )
    // (A/V)′ = (A′ − (A/V)·V′) / V
    const dilution = product(nameOf(quantity), this.rateOf(size, line))
    return quotient(sum([this.rateOf(amount, line), negative(dilution)]), nameOf(size))
  }
}

function symbolOf({ attributes }: Element): string {
  return (attributes.definitionURL ?? '').trim().replace('http://www.sbml.org/sbml/symbols/', '')
}

function unknownSymbol(csymbol: Element): never {
  const symbol = symbolOf(csymbol)
  unsupported(csymbol.line, `the symbol ${quote(symbol)}`, symbol === 'delay' ? REMEDY.delay : 'Write it as a formula.')
}
