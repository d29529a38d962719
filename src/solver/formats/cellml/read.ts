/** CellML 1.0, 1.1 and 2.0. */
import { isLiteral, nameOf, number, product, quotient, readDecimal, TIME, type Formula } from '../formula.ts'
import { onlyChild, readMath, unwrap, type Scope } from '../mathml.ts'
import { definedTwice, invalid, malformed, quote, REMEDY, unsupported } from '../refusal.ts'
import { Start } from '../start.ts'
import { Translation, type Quantity } from '../translation.ts'
import { childNamed, required, textOf, unknownElement, type Element } from '../xml.ts'
import { contentOf, describeModel, isMembranePotential, versionOf } from './elements.ts'
import { Network, unitOf, variableIn, type Component, type Variable } from './network.ts'
import { addResets, type Reset } from './resets.ts'
import { inSeconds } from './units.ts'

/** An equation with one variable, or its derivative, alone on one side. */
interface Equation {
  variable: Variable
  /** For a derivative, the time in the units of this component. */
  time?: Variable
  formula: Element
  line: number
}

/** What connected variables come to: one quantity, in the name and the unit of the one that defines it. */
interface Source {
  variable: Variable
  quantity: Quantity
}

export function readCellml(model: Element): Translation {
  const version = versionOf(model)!
  if (!['1.0', '1.1', '2.0'].includes(version))
    unsupported(model.line, `CellML ${version}`, 'Save the model as CellML 1.0, 1.1 or 2.0.')
  const translation = new Translation(`CellML ${version}`)
  describeModel(model, translation)
  new Reader(new Network(model, translation), translation).read()
  return translation
}

class Reader {
  private readonly network: Network
  private readonly translation: Translation
  /** Both by the group of connected variables. */
  private readonly equations = new Map<Variable[], Equation>()
  private readonly sources = new Map<Variable[], Source>()
  private time: Variable | undefined

  constructor(network: Network, translation: Translation) {
    this.network = network
    this.translation = translation
  }

  read(): void {
    const { components, variables } = this.network
    for (const component of components.values())
      for (const element of component.equations) this.addEquation(unwrap(element), component)
    this.findTime()
    for (const variable of variables) if (!this.equations.has(variable.group)) this.introduce(sourceOf(variable.group))
    for (const { variable } of this.equations.values()) this.introduce(variable)
    const resets = [...components.values()].flatMap((component) =>
      component.resets.map((element) => this.readReset(element, component)),
    )
    for (const source of this.sources.values()) this.define(source)
    const potential = variables.find(({ element }) => isMembranePotential(element))
    this.translation.observed = potential && this.sources.get(potential.group)?.quantity
    addResets(resets, this.translation)
    new Start(this.translation).settle()
  }

  private addEquation(element: Element, component: Component): void {
    const { line } = element
    const [head, ...sides] = element.children.map(unwrap)
    if (element.name !== 'apply' || head?.name !== 'eq' || sides.length !== 2)
      unsupported(line, `this <${element.name}>, which is not an equation of two sides`, 'Write it as one, with <eq/>.')
    const readings = sides.flatMap((side, i) => {
      const unknown = side.name === 'ci' ? { variable: named(side, component) } : readDerivative(side, component)
      return unknown ? [{ ...unknown, formula: sides[1 - i], line }] : []
    })
    if (readings.length === 0)
      unsupported(line, 'an algebraic equation that defines no single variable', REMEDY.algebraic)
    const isOpen = ({ variable, time }: Equation): boolean =>
      !this.equations.has(variable.group) && (time !== undefined || !variable.group.some(hasInitialValue))
    const equation = readings.find(isOpen) ?? readings[0]
    const earlier = this.equations.get(equation.variable.group)
    if (earlier) definedTwice(line, equation.variable.name, earlier.line)
    this.equations.set(equation.variable.group, equation)
  }

  private findTime(): void {
    for (const { time, line } of this.equations.values()) {
      if (!time) continue
      this.time ??= sourceOf(time.group)
      if (time.group !== this.time.group) twoTimes(line, time)
    }
    if (!this.time) return
    const { name, unit, element, group } = this.time
    const equation = this.equations.get(group)
    if (equation) invalid(equation.line, `${quote(name)} is the time, and cannot have an equation. Remove this one.`)
    if (hasInitialValue(this.time) && readDecimal(element.attributes.initial_value!) !== 0)
      this.translation.notice(
        `The initial value of the time ${quote(name)} is not used: a run starts at 0.`,
        element.line,
      )
    this.translation.timeUnit = unit
    this.translation.secondsPerUnit = inSeconds(unitOf(this.time)) ?? undefined
  }

  private introduce(variable: Variable): void {
    const { name, unit, component, element, group } = variable
    if (this.sources.has(group) || group === this.time?.group) return
    const equation = this.equations.get(group)
    const quantity = this.translation.add({
      name,
      scopes: [component.name],
      role: !equation ? 'parameter' : equation.time ? 'state' : 'expression',
      section: component.section,
      unit: unit === 'dimensionless' ? undefined : unit,
      line: equation?.line ?? element.line,
    })
    this.sources.set(group, { variable, quantity })
  }

  private define({ variable, quantity }: Source): void {
    const equation = this.equations.get(variable.group)
    const [initial, another] = variable.group.filter(hasInitialValue)
    if (another) definedTwice(another.element.line, another.name, initial.element.line)
    if (initial && quantity.role === 'expression') {
      const problem = `${quote(variable.name)}, which has both an equation and an initial value`
      unsupported(quantity.line, problem, `Remove one of the two. ${REMEDY.algebraic}`)
    }
    if (initial) {
      const text = initial.element.attributes.initial_value!.trim()
      const literal = readDecimal(text)
      const value =
        literal === null ? this.valueOf(variableIn(initial.component, text, initial.element.line)) : number(literal)
      quantity.value = scaled(value, this.network.factor(initial, variable))
    }
    if (!equation) return
    const formula = readMath(equation.formula, this.scopeOf(variable.component))
    if (equation.time) quantity.rate = scaled(formula, this.network.factor(this.time!, equation.time))
    else quantity.value = formula
    if (!equation.time && isLiteral(formula)) quantity.role = 'parameter'
  }

  private readReset(element: Element, component: Component): Reset {
    const { line } = element
    const [variable, tested] = ['variable', 'test_variable'].map((key) =>
      variableIn(component, required(element, key), line),
    )
    const source = this.sources.get(variable.group)
    if (!source || source.quantity.role === 'expression')
      invalid(line, `${quote(variable.name)} is reset, but is neither a state nor a constant. Reset one of those.`)
    const content = contentOf(element, ['test_value', 'reset_value'])
    const [threshold, value] = Object.entries(content).map(([name, holders]) => {
      if (holders.length !== 1) malformed(line, `A <reset> needs exactly one <${name}>. Give this one that.`)
      const math = onlyChild(holders[0])
      return readMath(math.name === 'math' ? onlyChild(math) : math, this.scopeOf(component))
    })
    return {
      target: source.quantity,
      value: scaled(value, this.network.factor(variable, source.variable)),
      tested: this.valueOf(tested),
      threshold,
      order: readDecimal(element.attributes.order ?? '') ?? 0,
      section: component.section,
      line,
    }
  }

  private valueOf(variable: Variable): Formula {
    const source = this.sources.get(variable.group)
    return scaled(
      source ? nameOf(source.quantity) : TIME,
      this.network.factor(source?.variable ?? this.time!, variable),
    )
  }

  private scopeOf(component: Component): Scope {
    return {
      value: (element) =>
        element.name === 'ci' ? this.valueOf(named(element, component)) : unknownElement(element, 'math'),
      application: (head, operands) => {
        if (head.name !== 'diff') unknownElement(head, 'apply')
        const { variable, time } = readDifferential(head, operands, component)
        const source = this.sources.get(variable.group)
        if (!source || !this.equations.get(variable.group)?.time)
          unsupported(head.line, `the derivative of ${quote(variable.name)}, which is not a state`, REMEDY.algebraic)
        if (time.group !== this.time!.group) twoTimes(head.line, time)
        const rate = scaled({ op: 'rate', quantity: source.quantity }, this.network.factor(source.variable, variable))
        return quotient(rate, number(this.network.factor(this.time!, time)))
      },
    }
  }
}

function twoTimes(line: number, { name }: Variable): never {
  unsupported(line, `a derivative by ${quote(name)}, which is not the time of the others`, 'Connect the two.')
}

function scaled(formula: Formula, factor: number): Formula {
  return product(number(factor), formula)
}

function named(ci: Element, component: Component): Variable {
  return variableIn(component, textOf(ci).trim(), ci.line)
}

function hasInitialValue({ element }: Variable): boolean {
  return element.attributes.initial_value !== undefined
}

/** Of connected variables with no equation, the one that the others take their value from. */
function sourceOf(group: Variable[]): Variable {
  const isGiven = ({ element: { attributes } }: Variable): boolean =>
    attributes.public_interface !== 'in' && attributes.private_interface !== 'in'
  const inOrder = [...group].sort((a, b) => a.element.line - b.element.line)
  return inOrder.find(hasInitialValue) ?? inOrder.find(isGiven) ?? inOrder[0]
}

function readDerivative(side: Element, component: Component): Pick<Equation, 'variable' | 'time'> | null {
  const [head, ...operands] = side.children
  return side.name === 'apply' && head?.name === 'diff' ? readDifferential(head, operands, component) : null
}

function readDifferential(
  { line }: Element,
  operands: Element[],
  component: Component,
): { variable: Variable; time: Variable } {
  const bound = operands.find(({ name }) => name === 'bvar')
  const time = bound && childNamed(bound, 'ci')
  const degree = [...operands, ...(bound?.children ?? [])].find(({ name }) => name === 'degree')
  if (degree && readDecimal(textOf(degree)) !== 1)
    unsupported(line, 'a derivative of higher order', 'Add a variable for each lower derivative.')
  const rest = operands.filter((operand) => operand !== bound && operand !== degree)
  if (!time || rest.length !== 1 || rest[0].name !== 'ci')
    unsupported(line, 'a <diff> that is not of one variable by another', 'Write it with a <bvar> and a <ci>.')
  return { variable: named(rest[0], component), time: named(time, component) }
}
