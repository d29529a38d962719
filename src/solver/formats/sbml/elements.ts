/** Which elements an SBML file may hold, and how their attributes are written. */
import { number, readDecimal, type Formula } from '../formula.ts'
import { MATHML, onlyChild } from '../mathml.ts'
import { malformed, oneLine, quote, REMEDY, unsupported } from '../refusal.ts'
import { childNamed, descendants, textOf, unknownElement, type Element } from '../xml.ts'

const REFERENCES = ['speciesReference']
/** What each element may hold, besides notes and annotations. What has no entry holds nothing. */
const CONTENT = new Map<string, string[]>(
  Object.entries({
    sbml: ['model'],
    model: [
      ...['FunctionDefinitions', 'UnitDefinitions', 'CompartmentTypes', 'SpeciesTypes', 'Compartments', 'Species'],
      ...['Parameters', 'InitialAssignments', 'Rules', 'Constraints', 'Reactions', 'Events'],
    ].map((list) => `listOf${list}`),
    listOfFunctionDefinitions: ['functionDefinition'],
    functionDefinition: ['math'],
    listOfUnitDefinitions: ['unitDefinition'],
    unitDefinition: ['listOfUnits'],
    listOfUnits: ['unit'],
    listOfCompartmentTypes: ['compartmentType'],
    listOfSpeciesTypes: ['speciesType'],
    listOfCompartments: ['compartment'],
    listOfSpecies: ['species'],
    listOfParameters: ['parameter'],
    listOfInitialAssignments: ['initialAssignment'],
    initialAssignment: ['math'],
    listOfRules: ['assignmentRule', 'rateRule'],
    assignmentRule: ['math'],
    rateRule: ['math'],
    listOfConstraints: ['constraint'],
    constraint: ['math', 'message'],
    listOfReactions: ['reaction'],
    reaction: ['listOfReactants', 'listOfProducts', 'listOfModifiers', 'kineticLaw'],
    listOfReactants: REFERENCES,
    listOfProducts: REFERENCES,
    speciesReference: ['stoichiometryMath'],
    stoichiometryMath: ['math'],
    listOfModifiers: ['modifierSpeciesReference'],
    kineticLaw: ['math', 'listOfParameters', 'listOfLocalParameters'],
    listOfLocalParameters: ['localParameter'],
    listOfEvents: ['event'],
    event: ['trigger', 'priority', 'delay', 'listOfEventAssignments'],
    trigger: ['math'],
    priority: ['math'],
    delay: ['math'],
    listOfEventAssignments: ['eventAssignment'],
    eventAssignment: ['math'],
  }),
)

const PACKAGE = /^http:\/\/www\.sbml\.org\/sbml\/level3\/version\d+\/(\w+)\/version\d+$/
/** These only draw a model or sort its parts. */
const HARMLESS_PACKAGES = ['layout', 'render', 'groups']

/** Refuses the first element that is not known, so that none is passed over in silence. */
export function checkElements(parent: Element): void {
  for (const name of Object.keys(parent.attributes)) {
    const [prefix, local] = name.split(':')
    if (local && prefix !== 'xmlns') isPackage(parent.prefixes[prefix] ?? '', parent.line)
  }
  for (const child of parent.children) {
    if (child.name === 'notes' || child.name === 'annotation' || isPackage(child.namespace, child.line)) continue
    if (child.name === 'algebraicRule') unsupported(child.line, 'an <algebraicRule>', REMEDY.algebraic)
    const isCore = child.namespace === parent.namespace || child.namespace === MATHML
    if (!isCore || !CONTENT.get(parent.name)?.includes(child.name)) unknownElement(child, parent.name)
    if (child.name !== 'math' && child.name !== 'message') checkElements(child)
  }
}

/** Refuses a package that can change what the model means. */
function isPackage(namespace: string, line: number): boolean {
  const name = PACKAGE.exec(namespace)?.[1]
  if (name && !HARMLESS_PACKAGES.includes(name))
    unsupported(line, `the SBML package ${quote(name)}`, 'Export the model flattened, as core SBML.')
  return name !== undefined
}

/** The entries of some of an element's lists. */
export function listed(parent: Element, ...lists: string[]): Element[] {
  return lists
    .flatMap((list) => childNamed(parent, list)?.children ?? [])
    .filter(({ name, namespace }) => namespace === parent.namespace && name !== 'notes' && name !== 'annotation')
}

/** Level 3 lets a formula be missing, and then its element has no effect. */
export function mathOf(holder: Element | undefined): Element | undefined {
  const math = holder && childNamed(holder, 'math')
  return math?.children.length ? onlyChild(math) : undefined
}

export function flag({ attributes, line }: Element, name: string, otherwise = false): boolean {
  const text = attributes[name]?.trim()
  if (text === undefined) return otherwise
  if (!['true', '1', 'false', '0'].includes(text))
    malformed(line, `“${name}” is ${quote(text)}. Write “true” or “false”.`)
  return text === 'true' || text === '1'
}

const NOT_FINITE = new Map(Object.entries({ INF: Infinity, '+INF': Infinity, '-INF': -Infinity, NaN: NaN }))

export function amountIn({ attributes, line }: Element, name: string): Formula | undefined {
  const text = attributes[name]?.trim()
  if (text === undefined) return undefined
  const value = NOT_FINITE.get(text) ?? readDecimal(text)
  return number(
    value ?? malformed(line, `“${name}” is ${quote(text)}, which is not a number. Write it as in 1.5 or 2e-3.`),
  )
}

/** Enough for a title and a citation. A published model's notes go on for pages. */
const LONGEST_NOTES = 600

/** The start of a model's notes, and the addresses at which it and its paper are registered. */
export function sourceOf(model: Element): string[] {
  const [notes, annotation] = ['notes', 'annotation'].map((name) => childNamed(model, name))
  const text = notes ? oneLine(textOf(notes)) : ''
  const addresses = (annotation ? descendants(annotation) : [])
    .filter(
      ({ name, namespace }) => name === 'isDescribedBy' || (name === 'is' && namespace.includes('model-qualifiers')),
    )
    .flatMap(descendants)
    .flatMap(({ attributes }) => attributes['rdf:resource'] ?? [])
  return [text.length > LONGEST_NOTES ? `${text.slice(0, LONGEST_NOTES)}…` : text, ...addresses].filter(Boolean)
}
