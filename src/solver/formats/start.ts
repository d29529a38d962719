/** A file may compute a start value or a constant from anything, taken at t = 0. A model allows only constants there. */
import { isConstant, valueAtStart } from './dependence.ts'
import { call, isCondition, isLiteral, mapArguments, nameOf, number, ZERO, type Formula } from './formula.ts'
import type { Quantity, Translation } from './translation.ts'

/** The model at t = 0, with the start values that its states have now. Later changes to those do not reach it. */
export class Start {
  private readonly translation: Translation
  private readonly suffix: string
  private readonly starts: Map<Quantity, Formula | undefined>
  /** The constant that holds a quantity's value at this moment. */
  private readonly frozen = new Map<Quantity, Quantity>()
  private readonly constancy = new Map<Formula, boolean>()

  /** `given` has the values of expressions that the file states for this moment, and that states are computed from. */
  constructor(translation: Translation, suffix = 'start', given: ReadonlyMap<Quantity, Formula> = new Map()) {
    this.translation = translation
    this.suffix = suffix
    const states = translation.quantities.filter(({ role }) => role === 'state')
    this.starts = new Map([...states.map((state) => [state, state.value] as const), ...given])
  }

  /** A constant formula for the value at this moment. */
  of = (formula: Formula): Formula => {
    if (formula.op === 'time') return ZERO
    if (formula.op === 'rate') return this.of(formula.quantity.rate ?? ZERO)
    if (formula.op === 'name') return nameOf(this.freeze(formula.quantity))
    if (formula.op === 'call') return call(this.freeze(formula.quantity), formula.args.map(this.of))
    const changed = mapArguments(formula, this.of)
    const isDecided = changed !== formula && isCondition(changed) && isLiteral(changed)
    return isDecided ? number(valueAtStart(changed)) : changed
  }

  /** Makes every start value and every parameter a constant. */
  settle(): void {
    for (const quantity of [...this.translation.quantities]) {
      const isFixed = quantity.role === 'parameter' || (quantity.role === 'state' && !this.frozen.has(quantity))
      if (isFixed && quantity.value) quantity.value = this.of(quantity.value)
    }
  }

  private freeze(quantity: Quantity): Quantity {
    const known = this.frozen.get(quantity)
    if (known) return known
    const isState = quantity.role === 'state'
    const value = this.starts.has(quantity) ? this.starts.get(quantity) : quantity.value
    if (!value || quantity.role === 'parameter' || (!this.starts.has(quantity) && isConstant(value, this.constancy)))
      return quantity
    if (isState && value.op === 'name' && value.quantity.role === 'parameter') return value.quantity
    const helper = this.translation.addHelper(quantity, this.suffix, isState ? 'parameter' : quantity.role)
    this.frozen.set(quantity, helper)
    helper.arguments = quantity.arguments
    helper.value = this.of(value)
    // The value is written once, so that a change to it reaches all that starts from it.
    if (isState && quantity.value === value) quantity.value = nameOf(helper)
    return helper
  }
}
