/** XPPAUT's `global` events, as jumps. */
import { statesIn } from '../dependence.ts'
import { apply, isSame, mapArguments, negative, sum, TIME, ZERO, type Formula } from '../formula.ts'
import { malformed, quote, unsupported } from '../refusal.ts'
import { Start } from '../start.ts'
import type { Quantity, Translation } from '../translation.ts'
import type { Definition } from './statements.ts'

export interface Global {
  definition: Definition
  condition: string
  assignments: { name: string; formula: string }[]
}

export interface Assignment {
  target: Quantity
  value: Formula
  /** A variable is set at once, for the assignments that follow to see. A parameter is set after them all. */
  isImmediate: boolean
}

export function splitGlobal(definition: Definition): Global {
  const { formula, line } = definition
  const [condition, list, ...rest] = formula.split(/[{}]/).filter((part) => part.trim())
  const assignments = (list ?? '')
    .split(';')
    .filter((part) => part.trim())
    .map((part) => part.split(/=(.*)/, 2))
  if (assignments.length === 0 || rest.length > 0 || assignments.some((parts) => parts.length < 2))
    malformed(line, 'Write an event as “global 1 condition {x=value;y=value}”.')
  const named = assignments.map(([name, formula]) => ({ name: name.trim(), formula }))
  const order = named.find(({ name }) => /^(?:arret|no_interp)$/i.test(name))
  if (order)
    unsupported(line, `${quote(order.name)} in an event`, 'Remove it. A goal “time(…)” ends a run at a condition.')
  // `out_put` only chooses which points XPPAUT stores.
  return { definition, condition, assignments: named.filter(({ name }) => name.toLowerCase() !== 'out_put') }
}

export function addEvent(
  { name, section, line }: Definition,
  condition: Formula,
  assignments: Assignment[],
  translation: Translation,
): void {
  const [changes, seen] = [new Map<Quantity, Formula>(), new Map<Quantity, Formula>()]
  for (const { target, value, isImmediate } of assignments) {
    changes.set(target, afterwards(value, seen))
    if (isImmediate) seen.set(target, changes.get(target)!)
  }
  const sign = Number(name)
  if (sign === 0 && isSame(condition, TIME)) {
    const start = new Start(translation)
    const values = [...changes].map(([target, value]) => ({ target, value: start.of(value) }))
    for (const { target, value } of values) target.value = value
    return
  }
  if (Math.abs(sign) !== 1)
    unsupported(
      line,
      `a “global” of sign ${sign}`,
      'Use 1 for a condition that rises through 0, and -1 for one that falls.',
    )
  const moment = comparison(sign > 0 ? 'ge' : 'le', condition)
  for (const [target, value] of changes)
    translation.jumps.push({ target, change: 'to', value, timing: 'when', moment, section, line })
}

/** Functions see the variables that have been set. Fixed quantities are not computed again. */
function afterwards(formula: Formula, seen: Map<Quantity, Formula>): Formula {
  if (formula.op === 'name') return seen.get(formula.quantity) ?? formula
  if (formula.op === 'call' && [...statesIn(formula.quantity.value!)].some((state) => seen.has(state))) {
    const { arguments: list, value } = formula.quantity
    const given = formula.args.map((arg, i) => [list![i], afterwards(arg, seen)] as const)
    return afterwards(value!, new Map([...seen, ...given]))
  }
  return mapArguments(formula, (arg) => afterwards(arg, seen))
}

/** `v - threshold` is written as `v >= threshold`. */
function comparison(op: 'ge' | 'le', condition: Formula): Formula {
  const last = condition.op === 'add' && condition.args.at(-1)!
  return last && last.op === 'neg'
    ? apply(op, sum(condition.args.slice(0, -1)), negative(last))
    : apply(op, condition, ZERO)
}
