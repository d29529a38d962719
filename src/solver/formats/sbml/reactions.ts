/** SBML's reactions: each is a named rate, and each species' equation is a sum of those. */
import { nameOf, negative, ONE, product, quotient, sum, ZERO, type Formula } from '../formula.ts'
import { definedTwice, invalid, quote, unsupported } from '../refusal.ts'
import type { Quantity, Section, Translation } from '../translation.ts'
import { childNamed, required, type Element } from '../xml.ts'
import { amountIn, flag, listed } from './elements.ts'
import type { Species, Symbols } from './symbols.ts'

const SIDES = ['listOfReactants', 'listOfProducts']

export class Reactions {
  private readonly model: Element
  private readonly symbols: Symbols
  private readonly translation: Translation
  /** Reactions, and those of their references to species that have an id. */
  private readonly quantities = new Map<Element, Quantity>()

  /** The ids of all that is used up or made. */
  static speciesIn(model: Element): Set<string> {
    const references = listed(model, 'listOfReactions').flatMap((reaction) => listed(reaction, ...SIDES))
    return new Set(references.map((reference) => required(reference, 'species')))
  }

  constructor(
    model: Element,
    symbols: Symbols,
    translation: Translation,
    introduceReference: (element: Element, section: Section) => Quantity,
  ) {
    this.model = model
    this.symbols = symbols
    this.translation = translation
    const section = translation.addSection('Reactions, in amount per time')
    for (const reaction of listed(model, 'listOfReactions')) {
      const quantity = symbols.introduce(reaction, 'expression', section)
      if (flag(reaction, 'fast'))
        unsupported(reaction.line, `the “fast” reaction ${quote(quantity.name)}`, 'Give it a large rate instead.')
      quantity.note = [quantity.note, schemeOf(reaction)].filter(Boolean).join(': ')
      this.quantities.set(reaction, quantity)
      for (const reference of listed(reaction, ...SIDES))
        if (reference.attributes.id) this.quantities.set(reference, introduceReference(reference, section))
    }
  }

  define(): void {
    const changes = new Map<Species, Formula[]>()
    for (const reaction of listed(this.model, 'listOfReactions')) {
      const rate = this.defineRate(reaction)
      for (const side of SIDES) {
        for (const reference of listed(reaction, side)) {
          const species =
            this.symbols.species.get(this.symbols.find(reference, 'species')) ??
            invalid(reference.line, `${quote(required(reference, 'species'))} is not a species. Name one here.`)
          const change = product(this.stoichiometryOf(reference), nameOf(rate))
          if (!changes.has(species)) changes.set(species, [])
          changes.get(species)!.push(side === SIDES[0] ? negative(change) : change)
        }
      }
    }
    for (const [{ element, quantity, size, amount }, terms] of changes) {
      if (flag(element, 'boundaryCondition')) continue
      const holder = [element, this.model].find(({ attributes }) => attributes.conversionFactor)
      const change = product(holder ? nameOf(this.symbols.find(holder, 'conversionFactor')) : ONE, sum(terms))
      if (amount) amount.rate = change
      else quantity.rate = size ? quotient(change, nameOf(size)) : change
    }
  }

  private defineRate(reaction: Element): Quantity {
    const rate = this.quantities.get(reaction)!
    const law = childNamed(reaction, 'kineticLaw')
    const locals = new Map<string, Quantity>()
    for (const element of law ? listed(law, 'listOfParameters', 'listOfLocalParameters') : []) {
      const { attributes, line } = element
      const name = required(element, 'id')
      if (locals.has(name)) definedTwice(line, name, locals.get(name)!.line)
      const [value, unit] = [amountIn(element, 'value'), attributes.units]
      const { section } = rate
      locals.set(
        name,
        this.translation.add({ name, scopes: [rate.name], role: 'parameter', value, section, unit, line }),
      )
    }
    rate.value = this.symbols.read(law, locals)
    if (!rate.value)
      this.translation.notice(
        `The reaction ${quote(rate.name)} has no kinetic law, so its rate is taken as 0.`,
        rate.line,
      )
    rate.value ??= ZERO
    return rate
  }

  private stoichiometryOf(reference: Element): Formula {
    const own = this.quantities.get(reference)
    const formula = this.symbols.read(childNamed(reference, 'stoichiometryMath'))
    if (own && formula) own.role = 'expression'
    const value = formula ?? own?.value ?? amountIn(reference, 'stoichiometry') ?? this.missingStoichiometry(reference)
    if (!own) return value
    own.value = value
    return nameOf(own)
  }

  /** Level 2 makes it 1. Level 3 leaves it open. */
  private missingStoichiometry({ namespace, line }: Element): Formula {
    if (namespace.includes('level3')) this.translation.notice('The stoichiometry is not given, so 1 is guessed.', line)
    return ONE
  }
}

/** As in `A + 2 B -> C`. */
function schemeOf(reaction: Element): string {
  const [left, right] = SIDES.map((side) =>
    listed(reaction, side).map(({ attributes: { id, stoichiometry = '1', species } }) => {
      const count = id ?? (Number(stoichiometry) === 1 ? '' : stoichiometry)
      return `${count} ${species}`.trim()
    }),
  )
  return `${left.join(' + ')} -> ${right.join(' + ')}`.trim()
}
