/** What formulas depend on, and what they come to, through the definitions that they use. */
import { MAX_OPERATIONS } from '../model/limits.ts'
import { applyOperator } from '../model/operators.ts'
import { mapArguments, partsOf, type Formula } from './formula.ts'
import { invalid, quote, tooLarge } from './refusal.ts'
import type { Quantity } from './translation.ts'

/** What a name or a rate stands for. A state and an argument stand for themselves. */
function definitionOf(part: Formula): Formula | undefined {
  if (!('quantity' in part)) return undefined
  const { role, rate, value } = part.quantity
  return part.op === 'rate' ? rate : role === 'state' ? undefined : value
}

/** The parts of some formulas and of every definition that they use. */
export function partsThrough(...formulas: Formula[]): Formula[] {
  const reached = new Set(formulas)
  const parts: Formula[] = []
  for (const formula of reached) {
    for (const part of partsOf(formula)) {
      parts.push(part)
      const definition = definitionOf(part)
      if (definition) reached.add(definition)
    }
  }
  return parts
}

export function statesIn(formula: Formula): Set<Quantity> {
  const named = partsThrough(formula).flatMap((part) => (part.op === 'name' ? [part.quantity] : []))
  return new Set(named.filter(({ role }) => role === 'state'))
}

export function usesTime(formula: Formula): boolean {
  return partsThrough(formula).some(({ op }) => op === 'time')
}

/** For many questions about one model, `known` holds the definitions that have been looked at. */
export function isConstant(formula: Formula, known = new Map<Formula, boolean>()): boolean {
  if (known.has(formula)) return known.get(formula)!
  // This ends a circle, which is reported when the text is read back.
  known.set(formula, false)
  const answer = partsOf(formula).every((part) => {
    const definition = definitionOf(part)
    if (definition) return isConstant(definition, known)
    return part.op !== 'time' && !(part.op === 'name' && part.quantity.role === 'state')
  })
  known.set(formula, answer)
  return answer
}

/** Puts formulas in the place of states. Definitions that use those states are written out. */
export function substitute(formula: Formula, values: ReadonlyMap<Quantity, Formula>): Formula {
  const written = new Map<Formula, Formula>()
  const open = new Set<Formula>()
  const within = (bound: ReadonlyMap<Quantity, Formula>) =>
    function replace(part: Formula): Formula {
      const own = part.op === 'name' && (bound.get(part.quantity) ?? values.get(part.quantity))
      if (own) return own
      const definition = definitionOf(part)
      const isTouched = definition && [...statesIn(definition)].some((state) => values.has(state))
      if (!isTouched || !('quantity' in part)) return mapArguments(part, replace)
      const known = written.get(definition)
      if (known) return known
      if (open.has(definition)) circular(part.quantity)
      const given = part.op === 'call' ? part.args.map(replace) : []
      open.add(definition)
      const result = within(new Map(given.map((arg, i) => [part.quantity.arguments![i], arg])))(definition)
      open.delete(definition)
      if (part.op !== 'call') written.set(definition, result)
      return result
    }
  return within(new Map())(formula)
}

function circular({ name, line }: Quantity): never {
  invalid(line, `${quote(name)} is defined through itself. Break the circle, or make it a state.`)
}

/** The value at t = 0, with the file's parameters. NaN where something that it needs has no value. */
export function valueAtStart(formula: Formula): number {
  const known = new Map<Formula, number>()
  const open = new Set<Formula>()
  let operations = 0
  function evaluate(part: Formula, bound: ReadonlyMap<Quantity, number>): number {
    if (++operations > MAX_OPERATIONS) tooLarge(`Written out, a formula has more than ${MAX_OPERATIONS} operations`)
    if (part.op === 'number') return part.value
    if (!('quantity' in part)) {
      if (!('args' in part)) return { time: 0, pi: Math.PI, period: NaN }[part.op]
      const args = part.args.map((arg) => evaluate(arg, bound))
      if (part.op === 'if' || args.length === 1) return applyOperator(part.op, args)
      return args.reduce((left, right) => applyOperator(part.op, [left, right]))
    }
    const { quantity } = part
    const definition = part.op === 'rate' ? quantity.rate : quantity.value
    if (!definition) return bound.get(quantity) ?? NaN
    if (known.has(definition)) return known.get(definition)!
    const given = part.op === 'call' ? part.args.map((arg) => evaluate(arg, bound)) : []
    if (open.has(definition)) circular(quantity)
    open.add(definition)
    const value = evaluate(definition, new Map(given.map((arg, i) => [quantity.arguments![i], arg])))
    open.delete(definition)
    if (part.op !== 'call') known.set(definition, value)
    return value
  }
  return evaluate(formula, new Map())
}
