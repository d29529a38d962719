/** A CellML model's components and variables, and the connections that make several variables one. */
import { definedTwice, quote, unknownName, unsupported } from '../refusal.ts'
import type { Section, Translation } from '../translation.ts'
import { required, type Element } from '../xml.ts'
import { contentOf } from './elements.ts'
import { factorBetween, Units, type Reduced } from './units.ts'

export interface Component {
  name: string
  line: number
  section: Section
  units: Units
  variables: Map<string, Variable>
  equations: Element[]
  resets: Element[]
}

export interface Variable {
  name: string
  unit: string
  element: Element
  component: Component
  /** Itself and all that it is connected to. They share this list. */
  group: Variable[]
}

export class Network {
  readonly components = new Map<string, Component>()
  private readonly translation: Translation
  private readonly mismatched = new Set<Variable>()

  constructor(model: Element, translation: Translation) {
    this.translation = translation
    // Groups and encapsulation limit which connections are allowed, and do not change what one means.
    const content = contentOf(model, ['units', 'component', 'connection', 'group', 'encapsulation'])
    const units = new Units(content.units)
    for (const element of content.component) this.addComponent(element, units)
    for (const element of content.connection) this.connect(element)
  }

  get variables(): Variable[] {
    return [...this.components.values()].flatMap(({ variables }) => [...variables.values()])
  }

  /** What a value of one variable is multiplied by to give that of a connected one. */
  factor(from: Variable, to: Variable): number {
    if (from === to) return 1
    const [source, target] = [unitOf(from), unitOf(to)]
    const factor = factorBetween(source, target)
    const units = `${quote(from.unit)} to ${quote(to.unit)}`
    const { line } = to.element
    if ((source.isShifted || target.isShifted) && from.unit !== to.unit)
      unsupported(line, `a conversion with an offset, from ${units}`, 'Give the connected variables one unit.')
    if (factor === null && !this.mismatched.has(to)) {
      this.mismatched.add(to)
      const message = `${quote(to.name)} is connected from ${units}, which measure different things. Its value is passed on unconverted.`
      this.translation.notice(message, line)
    }
    return factor ?? 1
  }

  private addComponent(element: Element, outer: Units): void {
    const { line } = element
    const name = required(element, 'name')
    const earlier = this.components.get(name)
    if (earlier) definedTwice(line, name, earlier.line)
    const content = contentOf(element, ['units', 'variable', 'math', 'reset'])
    const component: Component = {
      name,
      line,
      section: this.translation.addSection(`[${name}]`),
      units: new Units(content.units, outer),
      variables: new Map(),
      equations: content.math.flatMap(({ children }) => children),
      resets: content.reset,
    }
    this.components.set(name, component)
    for (const element of content.variable) {
      contentOf(element, [])
      const [name, unit] = [required(element, 'name'), required(element, 'units')]
      const variable: Variable = { name, unit, element, component, group: [] }
      variable.group.push(variable)
      const earlier = component.variables.get(name)
      if (earlier) definedTwice(element.line, name, earlier.element.line)
      component.variables.set(name, variable)
    }
  }

  private connect(connection: Element): void {
    const content = contentOf(connection, ['map_components', 'map_variables'])
    const ends = content.map_components[0] ?? connection
    const components = [required(ends, 'component_1'), required(ends, 'component_2')].map(
      (name) => this.components.get(name) ?? unknownName(ends.line, name),
    )
    for (const map of content.map_variables) {
      const [small, large] = components
        .map((component, i) => variableIn(component, required(map, `variable_${i + 1}`), map.line).group)
        .sort((a, b) => a.length - b.length)
      if (small === large) continue
      for (const variable of small) {
        variable.group = large
        large.push(variable)
      }
    }
  }
}

export function variableIn(component: Component, name: string, line: number): Variable {
  return component.variables.get(name) ?? unknownName(line, name, `the component ${quote(component.name)}`)
}

export function unitOf({ component, unit, element }: Variable): Reduced {
  return component.units.reduce(unit, element.line)
}
