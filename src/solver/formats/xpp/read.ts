/** XPPAUT's `.ode` files. */
import { isConstant, partsThrough, statesIn, usesTime, valueAtStart } from '../dependence.ts'
import { nameOf, number, partsOf, PI, readDecimal, sum, TIME, ZERO, type Formula } from '../formula.ts'
import { definedTwice, invalid, malformed, quote, unknownName, unsupported } from '../refusal.ts'
import { Start } from '../start.ts'
import { Translation, type Quantity } from '../translation.ts'
import { addEvent, splitGlobal } from './events.ts'
import { readFormula, type Scope } from './formulas.ts'
import { Statements, type Definition, type Option } from './statements.ts'

const ROLES: Partial<Record<Definition['kind'], Quantity['role']>> = {
  parameter: 'parameter',
  number: 'parameter',
  derived: 'parameter',
  fixed: 'expression',
  equation: 'state',
  function: 'function',
}
/** XPPAUT's own length of a run. */
const DEFAULT_TOTAL = 20

export function readXpp(file: string): Translation {
  const translation = new Translation('XPPAUT')
  new Reader(new Statements(file, translation), translation).read()
  return translation
}

class Reader {
  private readonly definitions: Definition[]
  private readonly options: Map<string, Option>
  private readonly translation: Translation
  /** By their names in lower case. */
  private readonly quantities = new Map<string, Quantity>()
  private readonly origins = new Map<Quantity, Definition>()
  /** What `shift` counts along: the variables and then the fixed quantities, or the constants. */
  private rows: Quantity[][] = []
  private time = TIME

  constructor({ definitions, options }: Statements, translation: Translation) {
    this.definitions = definitions
    this.options = options
    this.translation = translation
  }

  read(): void {
    const { translation } = this
    for (const definition of this.definitions) this.introduce(definition)
    if (this.declared('equation').length === 0)
      invalid(1, "This file has no differential equation, such as x'=-x. Is it the right file?")
    this.rows = [
      [...this.declared('equation'), ...this.declared('fixed')],
      this.declared('parameter', 'number', 'derived'),
    ]
    this.readOptions()
    const globals = this.ofKind('global').map(splitGlobal)
    for (const { definition, assignments } of globals)
      for (const { name } of assignments) this.letJump(name, definition.line)
    for (const [quantity, definition] of this.origins)
      if (!quantity.value || definition.kind === 'equation')
        quantity[definition.kind === 'equation' ? 'rate' : 'value'] = this.formula(
          definition.formula,
          definition.line,
          quantity.arguments,
        )
    for (const definition of this.ofKind('start')) this.setStart(definition)
    for (const quantity of this.declared('derived')) this.checkDerived(quantity)
    this.checkOrder()
    for (const definition of this.ofKind('aux')) this.addAux(definition)
    new Start(translation).settle()
    for (const { definition, condition, assignments } of globals) {
      const { line } = definition
      const read = assignments.map(({ name, formula }) => {
        const target = this.find(name, line)
        return { target, value: this.formula(formula, line), isImmediate: this.kindOf(target) === 'equation' }
      })
      addEvent(definition, this.formula(condition, line), read, translation)
    }
    const plotted = (this.options.get('yp') ?? this.options.get('yplot'))?.value.toLowerCase()
    translation.observed = translation.quantities.find(
      ({ name, role }) => role !== 'function' && name.toLowerCase() === plotted,
    )
  }

  private ofKind(kind: Definition['kind']): Definition[] {
    return this.definitions.filter((definition) => definition.kind === kind)
  }

  private kindOf(quantity: Quantity): Definition['kind'] | undefined {
    return this.origins.get(quantity)?.kind
  }

  private declared(...kinds: Definition['kind'][]): Quantity[] {
    return [...this.origins].filter(([, { kind }]) => kinds.includes(kind)).map(([quantity]) => quantity)
  }

  private find(name: string, line: number): Quantity {
    return this.quantities.get(name.toLowerCase()) ?? unknownName(line, name)
  }

  private introduce(definition: Definition): void {
    const { kind, name, formula, section, line } = definition
    const role = ROLES[kind]
    if (!role) return
    const earlier = this.quantities.get(name.toLowerCase())
    if (earlier) definedTwice(line, name, earlier.line)
    if (/^(?:t|pi)$/i.test(name))
      invalid(line, `${quote(name)} is built in, and cannot be defined. Choose another name.`)
    const quantity = this.translation.add({ name, role, section, line })
    quantity.arguments = definition.arguments?.map((name) => ({ name, role: 'argument', section, line }))
    if (kind === 'equation') quantity.value = ZERO
    if (kind === 'parameter' || kind === 'number') quantity.value = number(Number(formula))
    this.quantities.set(name.toLowerCase(), quantity)
    this.origins.set(quantity, definition)
  }

  private readOptions(): void {
    const { options, translation } = this
    const numeric = (name: string): number | undefined => {
      const option = options.get(name)
      if (!option) return undefined
      return readDecimal(option.value) ?? malformed(option.line, `“${name}” is ${quote(option.value)}. Give a number.`)
    }
    for (const [name, { value, line }] of options) {
      if (name.startsWith('meth') && /^[d0]/i.test(value))
        unsupported(
          line,
          'a map, which “meth=discrete” makes of the equations',
          'Remove this if they are differential equations.',
        )
      if (name === 'fold')
        unsupported(line, 'a variable on a circle, “fold”', 'Remove this: the variable then grows past its period.')
      if ((name === 'dt' || name === 'total') && numeric(name)! <= 0)
        unsupported(line, `a run with ${name}=${value}`, 'A run goes forwards: give a positive number.')
    }
    translation.horizon = numeric('total')
    translation.unpacedHorizon = DEFAULT_TOTAL
    const start = numeric('t0')
    if (!start) return
    const { line } = options.get('t0')!
    const offset = translation.add({
      name: 't0',
      role: 'parameter',
      value: number(start),
      section: translation.sections[0],
      line,
    })
    this.time = sum([TIME, nameOf(offset)])
    translation.notice(`The file starts at t0 = ${start} and a run at 0, so the file's time is t + t0 here.`, line)
  }

  private letJump(name: string, line: number): void {
    const quantity = this.find(name, line)
    if (this.kindOf(quantity) === 'parameter')
      Object.assign(quantity, { role: 'state', rate: ZERO, note: 'set by an event' })
    else if (quantity.role !== 'state')
      invalid(line, `An event cannot set ${quote(name)}. Make it a variable or a parameter.`)
  }

  private setStart({ name, formula, line }: Definition): void {
    const quantity = this.find(name, line)
    if (this.kindOf(quantity) !== 'equation')
      invalid(
        line,
        `${quote(name)} has an initial value but no differential equation. Remove the one, or add the other.`,
      )
    quantity.value = this.formula(formula, line)
    if (statesIn(quantity.value).size > 0)
      unsupported(line, 'an initial value that is computed from variables', 'Compute it from parameters.')
  }

  /** It is computed at the start, and again whenever an event sets a parameter. */
  private checkDerived(quantity: Quantity): void {
    const kinds = [...statesIn(quantity.value!)].map((state) => this.kindOf(state))
    if (!kinds.includes('parameter')) return
    if (kinds.includes('equation') || usesTime(quantity.value!))
      unsupported(
        quantity.line,
        `${quote(`!${quantity.name}`)}, which uses both variables and what an event sets`,
        'Remove its “!”.',
      )
    quantity.role = 'expression'
  }

  /** XPPAUT computes fixed quantities from the top down, so one that looks ahead gets the value of an earlier step. */
  private checkOrder(): void {
    const later = new Set(this.declared('fixed'))
    const known = new Map<Formula, boolean>()
    for (const quantity of [...later]) {
      later.delete(quantity)
      const ahead = partsOf(quantity.value!).find(
        (part) => part.op === 'name' && later.has(part.quantity) && !isConstant(part, known),
      )
      if (ahead?.op !== 'name') continue
      const message = `${quote(quantity.name)} uses ${quote(ahead.quantity.name)}, which stands below it. XPPAUT takes every such value from its previous step; here all are up to date.`
      return this.translation.notice(message, quantity.line)
    }
  }

  /** No formula can use it, so it often has the name of the quantity that it shows. */
  private addAux({ name, formula, section, line }: Definition): void {
    const value = this.formula(formula, line)
    if (value.op === 'name' && value.quantity.name.toLowerCase() === name.toLowerCase()) return
    this.translation.add({ name, scopes: ['aux'], role: 'expression', value, section, line })
  }

  private formula(text: string, line: number, locals: Quantity[] = []): Formula {
    const scope: Scope = {
      value: (name) => {
        const lower = name.toLowerCase()
        const local = locals.find((argument) => argument.name.toLowerCase() === lower)
        return local ? nameOf(local) : lower === 't' ? this.time : lower === 'pi' ? PI : nameOf(this.find(name, line))
      },
      function: (name) => [this.quantities.get(name.toLowerCase())].find((found) => found?.role === 'function'),
      shifted: (name, places) => {
        const first = this.find(name, line)
        const row = this.rows.find((quantities) => quantities.includes(first))
        const found = row?.[row.indexOf(first) + places]
        return nameOf(
          found ?? invalid(line, `Nothing is declared ${places} places from ${quote(name)}. Correct the shift.`),
        )
      },
      fixedValue: (formula) => {
        const isFixed = (part: Formula): boolean =>
          'quantity' in part ? this.kindOf(part.quantity) === 'number' : part.op !== 'time'
        return partsThrough(formula).every(isFixed) ? valueAtStart(formula) : null
      },
      notice: (message) => this.translation.notice(message, line),
    }
    return readFormula(text, line, scope)
  }
}
