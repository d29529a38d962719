/** SBML levels 2 and 3. */
import { nameOf, ONE, product, quotient, ZERO } from '../formula.ts'
import { definedTwice, invalid, quote, unsupported } from '../refusal.ts'
import { Translation, type Quantity, type Section } from '../translation.ts'
import { childNamed, required, type Element } from '../xml.ts'
import { amountIn, checkElements, flag, listed, mathOf, sourceOf } from './elements.ts'
import { addEvents } from './events.ts'
import { Reactions } from './reactions.ts'
import { Symbols, type Species } from './symbols.ts'

export function readSbml(sbml: Element): Translation {
  const level = required(sbml, 'level')
  if (level !== '2' && level !== '3')
    unsupported(sbml.line, `SBML of level ${quote(level)}`, 'Save the model as level 2 or 3.')
  checkElements(sbml)
  const model = childNamed(sbml, 'model') ?? invalid(sbml.line, 'This file holds no <model>. Is it the right file?')
  const translation = new Translation(`SBML level ${level} version ${required(sbml, 'version')}`)
  translation.title = model.attributes.name || model.attributes.id || ''
  translation.source = sourceOf(model)
  translation.timeUnit = model.attributes.timeUnits
  new Reader(model, translation).read()
  return translation
}

class Reader {
  private readonly model: Element
  private readonly translation: Translation
  private readonly symbols: Symbols
  /** Rules with a formula, by the id that they set. */
  private readonly rules = new Map<string, Element>()
  private readonly setByEvents = new Set<string>()

  constructor(model: Element, translation: Translation) {
    this.model = model
    this.translation = translation
    this.symbols = new Symbols(translation)
    for (const rule of listed(model, 'listOfRules').filter(mathOf)) {
      const id = required(rule, 'variable')
      const earlier = this.rules.get(id)
      if (earlier) definedTwice(rule.line, id, earlier.line)
      this.rules.set(id, rule)
    }
    for (const event of listed(model, 'listOfEvents'))
      for (const assignment of listed(event, 'listOfEventAssignments').filter(mathOf))
        this.setByEvents.add(required(assignment, 'variable'))
  }

  read(): void {
    const { model, translation, symbols } = this
    const functions = this.each('listOfFunctionDefinitions', 'Functions', (element, section) => ({
      element,
      quantity: symbols.introduce(element, 'function', section),
    }))
    const compartments = this.each('listOfCompartments', 'Compartments', (element, section) => ({
      element,
      quantity: this.introduce(element, section, 'size'),
    }))
    const points = compartments.filter(({ element }) => Number(element.attributes.spatialDimensions) === 0)
    const sizeless = new Set(points.map(({ quantity }) => quantity))
    this.each('listOfParameters', 'Parameters', (element, section) => this.introduce(element, section, 'value'))
    const reacting = Reactions.speciesIn(model)
    const species = this.each('listOfSpecies', 'Species', (element, section) =>
      this.introduceSpecies(element, section, reacting, sizeless),
    )
    const reactions = new Reactions(model, symbols, translation, (element, section) =>
      this.introduce(element, section, 'stoichiometry'),
    )

    for (const { quantity, element } of functions) symbols.defineFunction(quantity, element)
    for (const element of listed(model, 'listOfInitialAssignments')) this.assignAtStart(element)
    for (const rule of this.rules.values()) this.applyRule(rule)
    reactions.define()
    for (const { quantity } of compartments) if (!quantity.value && !sizeless.has(quantity)) this.guessSize(quantity)
    for (const quantity of translation.quantities) if (quantity.role === 'state') quantity.rate ??= ZERO
    translation.observed = species.find(({ quantity, amount }) => (amount ?? quantity).role === 'state')?.quantity
    addEvents(listed(model, 'listOfEvents'), symbols, translation)
    for (const { line } of listed(model, 'listOfConstraints').filter(mathOf))
      translation.notice('This constraint is not checked during a run.', line)
  }

  private each<Result>(list: string, heading: string, read: (element: Element, section: Section) => Result): Result[] {
    const section = this.translation.addSection(heading)
    return listed(this.model, list).map((element) => read(element, section))
  }

  private roleOf(element: Element, reacts = false): Quantity['role'] {
    const id = required(element, 'id')
    const rule = this.rules.get(id)
    if (rule?.name === 'assignmentRule') return 'expression'
    return rule || reacts || this.setByEvents.has(id) ? 'state' : 'parameter'
  }

  private introduce(element: Element, section: Section, attribute: string): Quantity {
    const quantity = this.symbols.introduce(element, this.roleOf(element), section)
    quantity.value = amountIn(element, attribute)
    return quantity
  }

  private introduceSpecies(
    element: Element,
    section: Section,
    reacting: Set<string>,
    sizeless: Set<Quantity>,
  ): Species {
    const id = required(element, 'id')
    const reacts = reacting.has(id) && !flag(element, 'boundaryCondition')
    if (reacts && (this.rules.has(id) || flag(element, 'constant'))) {
      const message = `Reactions change ${quote(id)}, which is constant or has a rule. Set its boundaryCondition to true.`
      invalid(element.line, message)
    }
    const quantity = this.symbols.introduce(element, this.roleOf(element, reacts), section)
    const compartment = this.symbols.find(element, 'compartment')
    const isAmount = flag(element, 'hasOnlySubstanceUnits') || sizeless.has(compartment)
    const species: Species = { element, quantity, size: isAmount ? undefined : compartment }
    this.symbols.species.set(quantity, species)
    const substance = element.attributes.substanceUnits ?? this.model.attributes.substanceUnits
    quantity.unit = isAmount ? (substance ?? 'amount') : `${substance ?? 'amount'} per size of ${compartment.name}`

    const size = nameOf(compartment)
    const [amount, concentration] = ['initialAmount', 'initialConcentration'].map((name) => amountIn(element, name))
    const startAmount = amount ?? (concentration && product(concentration, size))
    quantity.value = isAmount ? startAmount : (concentration ?? (amount && quotient(amount, size)))
    if (!isAmount && compartment.role !== 'parameter' && !this.rules.has(id)) {
      species.amount = this.translation.addHelper(quantity, 'amount', quantity.role, startAmount)
      species.amount.unit = substance
      if (concentration && !amount) this.symbols.startConcentrations.set(quantity, concentration)
      quantity.role = 'expression'
      quantity.value = quotient(nameOf(species.amount), size)
    }
    return species
  }

  private assignAtStart(element: Element): void {
    const quantity = this.symbols.find(element, 'symbol')
    const value = this.symbols.read(element)
    const { amount, size } = this.symbols.species.get(quantity) ?? {}
    if (!value) return
    if (amount) {
      amount.value = product(value, nameOf(size!))
      this.symbols.startConcentrations.set(quantity, value)
    } else quantity.value = value
  }

  private applyRule(rule: Element): void {
    const quantity = this.symbols.find(rule, 'variable')
    quantity[rule.name === 'rateRule' ? 'rate' : 'value'] = this.symbols.read(rule)
    quantity.line = rule.line
  }

  private guessSize(compartment: Quantity): void {
    compartment.value = ONE
    compartment.note = 'guessed: the file gives no size'
    this.translation.notice(
      `The compartment ${quote(compartment.name)} has no size, so 1 is guessed.`,
      compartment.line,
    )
  }
}
