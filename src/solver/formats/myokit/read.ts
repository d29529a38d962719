/** Myokit's `.mmt` files. */
import { isLiteral, nameOf, TIME, type Formula } from '../formula.ts'
import { definedTwice, invalid, malformed, quote, unknownName, unsupported } from '../refusal.ts'
import { Start } from '../start.ts'
import { Translation, type Quantity, type Section } from '../translation.ts'
import { readFormula, type Scope } from './formulas.ts'
import { splitLines, type Line } from './lines.ts'
import { paceOf } from './protocol.ts'

/** A component or a variable. */
interface Owner {
  name: string
  line: number
  indent: number
  section: Section
  parent?: Owner
  children: Map<string, Variable>
  /** A component's other names for variables of other components. Its variables share them. */
  aliases: Map<string, string>
}

interface Variable extends Owner {
  quantity: Quantity
  formula?: string
  binding?: string
}

const NAME = '[a-zA-Z]\\w*'
const COMPONENT = new RegExp(`^\\[\\s*(${NAME})\\s*\\]$`)
const PROPERTY = /^[a-zA-Z][\w:]*$/
const FUNCTION = new RegExp(`^(${NAME})\\(([\\w\\s,]*)\\)\\s*=(.*)$`, 's')
const START_VALUE = new RegExp(`^(${NAME}\\.${NAME})\\s*=(.*)$`, 's')
const ALIAS = new RegExp(`^(${NAME}\\.(${NAME}))(?:\\s+as\\s+(${NAME}))?$`)
const VARIABLE = new RegExp(`^(?:dot\\(\\s*(${NAME})\\s*\\)|(${NAME}))\\s*(?:=(.*))?$`, 's')
/** Where a variable's unit, binding or label begins. */
const CLAUSE = /(?<![\w.])(?=(?:in|bind|label)\b)/
const OF_THE_SIMULATOR: unknown[] = ['realtime', 'evaluations']
const SECONDS = new Map(Object.entries({ us: 1e-6, ms: 1e-3, s: 1, 's (0.001)': 1e-3 }))

export function readMyokit(file: string): Translation {
  const [first, ...lines] = splitLines(file)
  if (first?.code !== '[[model]]')
    malformed(first?.line ?? 1, 'A Myokit model begins with “[[model]]”. Check that this file holds one.')
  const until = (isEnd: (code: string) => boolean): Line[] => {
    const end = lines.findIndex(({ code }) => isEnd(code))
    return lines.splice(0, end < 0 ? lines.length : end)
  }
  const reader = new Reader(first)
  for (const line of until((code) => code.startsWith('['))) reader.readHeader(line)
  for (const line of until((code) => code === '[[protocol]]')) reader.readBody(line)
  return reader.finish(lines.slice(1))
}

class Reader {
  private readonly translation = new Translation('Myokit')
  private readonly components = new Map<string, Owner>()
  private readonly variables: Variable[] = []
  private readonly functions = new Map<string, Quantity>()
  private readonly functionSection = this.translation.addSection('Functions')
  private readonly starts = new Map<string, { formula: string; line: number }>()
  /** The component or variable that the latest line belongs to. */
  private owner: Owner | Variable | undefined

  constructor({ comments }: Line) {
    this.translation.source.push(comments.join(' '))
  }

  readHeader({ code, text, line }: Line): void {
    const [start, declared] = [START_VALUE.exec(code), FUNCTION.exec(code)]
    if (text !== undefined && PROPERTY.test(code)) this.describe(code, text)
    else if (declared) this.addFunction(declared, line)
    else if (!start)
      malformed(
        line,
        `${quote(code)} is no property, function or initial value. Correct it, or put a [component] above it.`,
      )
    else if (this.starts.has(start[1])) definedTwice(line, start[1], this.starts.get(start[1])!.line)
    else this.starts.set(start[1], { formula: start[2], line })
  }

  readBody(statement: Line): void {
    const { code, text, indent, line } = statement
    const component = COMPONENT.exec(code)
    if (component) return this.addComponent(component[1], statement)
    while (this.owner?.parent && this.owner.indent >= indent) this.owner = this.owner.parent
    const { owner } = this
    if (!owner || code.startsWith('['))
      malformed(line, `${quote(code)} is not a component or a known segment. Correct it.`)
    if (text !== undefined && PROPERTY.test(code)) {
      if (code === 'desc' && 'quantity' in owner) owner.quantity.note = text
      else if (code === 'desc') owner.section.heading.push(...paragraphsOf(text))
    } else if (/^use\s/.test(code) && !owner.parent) {
      for (const item of code.slice('use'.length).split(',')) {
        const [, target, own, alias] =
          ALIAS.exec(item.trim()) ?? malformed(line, 'Write an alias as “use a.b” or “use a.b as c”.')
        owner.aliases.set(alias ?? own, target)
      }
    } else {
      const [head, ...clauses] = `${CLAUSE.exec(code)?.index === 0 ? ' ' : ''}${code}`.split(CLAUSE)
      const variable = head.trim() || !('quantity' in owner) ? this.addVariable(head.trim(), statement, owner) : owner
      for (const clause of clauses) this.addClause(clause.trim(), variable, line)
    }
  }

  finish(protocol: Line[]): Translation {
    const { translation } = this
    const model = this.scopeOf(undefined)
    for (const [name, { formula, line }] of this.starts) {
      const { quantity } = this.find(name, undefined, line)
      if (quantity.role !== 'state') invalid(line, `${quote(name)} is not a state. Remove its initial value.`)
      quantity.value = readFormula(formula, line, model)
    }
    for (const variable of this.variables) this.define(variable, protocol)
    if (protocol.length > 0 && !this.variables.some(({ binding }) => binding === 'pace'))
      translation.notice('The protocol has no effect, since no variable is bound to “pace”.', protocol[0].line)
    new Start(translation).settle()
    return translation
  }

  private describe(key: string, text: string): void {
    const { translation } = this
    if (key === 'display_name' || (key === 'name' && !translation.title)) translation.title = text
    else if (key === 'desc') translation.source.push(...paragraphsOf(text))
    else translation.source.push(`${key}: ${text}`)
  }

  private addFunction([, name, list, formula]: string[], line: number): void {
    const section = this.functionSection
    const args = list.split(',').map((name): Quantity => ({ name: name.trim(), role: 'argument', section, line }))
    const value = (used: string): Formula =>
      nameOf(
        args.find((argument) => argument.name === used) ?? unknownName(line, used, `the arguments of ${quote(name)}`),
      )
    const key = `${name}/${args.length}`
    if (this.functions.has(key)) definedTwice(line, name, this.functions.get(key)!.line)
    const body = readFormula(formula, line, { value, functions: this.functions })
    this.functions.set(
      key,
      this.translation.add({ name, role: 'function', arguments: args, value: body, section, line }),
    )
  }

  private addComponent(name: string, { comments, indent, line }: Line): void {
    if (this.components.has(name)) definedTwice(line, name, this.components.get(name)!.line)
    const [about = '', ...more] = paragraphsOf(comments.join('\n'))
    const section = this.translation.addSection(`[${name}] ${about}`, ...more)
    this.owner = { name, line, indent, section, children: new Map(), aliases: new Map() }
    this.components.set(name, this.owner)
  }

  private addVariable(head: string, { code, text, indent, line }: Line, parent: Owner): Variable {
    const [, state, name = state, formula] =
      VARIABLE.exec(head) ??
      malformed(line, `${quote(code)} is not a definition. Write “name = formula” or “dot(name) = formula”.`)
    if (parent.children.has(name)) definedTwice(line, name, parent.children.get(name)!.line)
    const scopes: string[] = []
    for (let owner: Owner | undefined = parent; owner; owner = owner.parent) scopes.push(owner.name)
    const { section, aliases } = parent
    const quantity: Quantity = { name, scopes, role: state ? 'state' : 'expression', section, note: text, line }
    const variable: Variable = { name, line, indent, section, parent, children: new Map(), aliases, quantity, formula }
    parent.children.set(name, variable)
    this.variables.push(variable)
    this.owner = variable
    return variable
  }

  private addClause(clause: string, variable: Variable, line: number): void {
    const [, unit, keyword, word] =
      /^(?:in\s*\[(.*)\]|(bind|label)\s+(\w+))$/.exec(clause) ??
      malformed(
        line,
        `${quote(clause)} is not a unit, a binding or a label. Write “in [mV]”, “bind name” or “label name”.`,
      )
    if (!keyword) variable.quantity.unit = unit === '1' ? undefined : unit
    else if (keyword === 'bind') variable.binding = word
    else if (word === 'membrane_potential') this.translation.observed = variable.quantity
  }

  private define(variable: Variable, protocol: Line[]): void {
    const { translation } = this
    const { quantity, binding, formula, name, line } = variable
    if (binding && quantity.role === 'state')
      invalid(line, `The state ${quote(name)} cannot be bound. Remove its binding.`)
    if (OF_THE_SIMULATOR.includes(binding)) return
    if (binding === 'time') {
      translation.timeUnit = quantity.unit
      translation.secondsPerUnit = SECONDS.get(quantity.unit ?? '')
      return
    }
    translation.add(quantity)
    if (binding === 'pace') quantity.value = paceOf(protocol, quantity, translation)
    else if (formula === undefined) invalid(line, `${quote(name)} has no formula. Give it one.`)
    else quantity[quantity.role === 'state' ? 'rate' : 'value'] = readFormula(formula, line, this.scopeOf(variable))
    if (quantity.role === 'expression' && isLiteral(quantity.value!)) quantity.role = 'parameter'
  }

  private scopeOf(owner: Owner | undefined): Scope {
    const value: Scope['value'] = (name, line) => {
      const { binding, quantity } = this.find(name, owner, line)
      if (OF_THE_SIMULATOR.includes(binding))
        unsupported(
          line,
          `the binding to ${quote(binding!)}`,
          'It measures the simulator and not the model: remove its use.',
        )
      return binding === 'time' ? TIME : nameOf(quantity)
    }
    return { value, functions: this.functions }
  }

  private find(written: string, from: Owner | undefined, line: number): Variable {
    const name = from?.aliases.get(written) ?? written
    const [component, own] = name.split('.')
    let found = this.components.get(component)?.children.get(own)
    for (let owner = from; owner && !found; owner = owner.parent) found = owner.children.get(name)
    return found ?? unknownName(line, name)
  }
}

function paragraphsOf(text: string): string[] {
  return text.split(/\n\s*\n/).filter((paragraph) => paragraph.trim())
}
