/**
 * SBML has no repeating event. A dose is written as an event that moves its own trigger on, as in
 * "when time ≥ next: next = next + interval". Recognised, it becomes a jump at a phase, and periods can be skipped.
 */
import { isConstant, statesIn, usesTime, valueAtStart } from '../dependence.ts'
import {
  applyTo,
  choice,
  difference,
  isNumber,
  isSame,
  nameOf,
  negative,
  ONE,
  product,
  quotient,
  sum,
  ZERO,
} from '../formula.ts'
import type { Formula } from '../formula.ts'
import type { Start } from '../start.ts'
import type { Quantity, Translation } from '../translation.ts'
import type { Event } from './events.ts'

/** time·t + clock·k + rest, for a state k and constant coefficients. */
interface Affine {
  time: Formula
  clock: Formula
  rest: Formula
}

interface Dose {
  event: Event
  first: Formula
  interval: Formula
  /** Further conditions, none of which can hold again once it has failed. */
  limits: Formula[]
}

/** Adds the jumps of the doses that share the interval of the first, and gives their events. */
export function addDoses(events: Event[], start: Start, translation: Translation): Event[] {
  const all = events.flatMap((event) => asDose(event, events, start) ?? [])
  const doses = all.filter(({ interval }) => isSame(interval, all[0].interval))
  for (const { event, first, interval, limits } of doses) {
    const { section, changes, element } = event
    translation.period = interval
    section.heading.push('It sets itself again after a fixed time, so it is written as a jump in every period.')
    for (const [target, value] of changes) {
      const gain = gainOf(value, target)
      const limited = limits.length > 0 && choice(applyTo('and', limits), gain ?? value, gain ? ZERO : nameOf(target))
      const change = gain ? 'by' : 'to'
      translation.jumps.push({
        target,
        change,
        value: limited || (gain ?? value),
        timing: 'at',
        moment: first,
        section,
        line: element.line,
      })
    }
  }
  return doses.map(({ event }) => event)
}

function asDose(event: Event, events: Event[], start: Start): Dose | null {
  const { trigger, changes } = event
  const isOwn = (state: Quantity): boolean =>
    isNumber(state.rate!, 0) && events.every((other) => other === event || !other.changes.has(state))
  const conditions = trigger.op === 'and' ? trigger.args : [trigger]
  const [alarm, ...others] = conditions.filter((part) => usesTime(part) && !isDeadline(part))
  const limits = conditions.filter((part) => part !== alarm)
  if (!alarm || others.length > 0 || ![...statesIn(trigger)].every(isOwn)) return null
  const [clock, ...more] = [...statesIn(alarm)].filter((state) => changes.has(state))
  const gap = gapOf(alarm)
  const due = clock && more.length === 0 && gap && affine(gap, clock)
  const next = due && affine(changes.get(clock)!, clock)
  if (!due || !next || !(valueAtStart(due.time) > 0)) return null
  // It fires at T = α + β·k and sets k to a·k + b·T + c. If a + b·β = 1, the next T is later by β·(b·α + c).
  const [alpha, beta] = [due.rest, due.clock].map((part) => quotient(negative(part), due.time))
  if (!isNumber(sum([next.clock, product(next.time, beta)]), 1)) return null
  const interval = product(beta, sum([product(next.time, alpha), next.rest]))
  const first = sum([alpha, product(beta, start.of(nameOf(clock)))])
  // A trigger that holds at the start, and is taken to have held before, never fires.
  const isArmed = !valueAtStart(alarm) || (event.firesAtStart && valueAtStart(first) === 0)
  return isArmed && valueAtStart(interval) > 0 ? { event, first, interval, limits } : null
}

/** What is positive where a comparison holds. */
function gapOf(condition: Formula): Formula | null {
  if (!('args' in condition)) return null
  const { op, args } = condition
  if (op === 'ge' || op === 'gt') return difference(args[0], args[1])
  return op === 'le' || op === 'lt' ? difference(args[1], args[0]) : null
}

/** As in `time < end`. */
function isDeadline(condition: Formula): boolean {
  const gap = gapOf(condition)
  const parts = gap && affine(gap, null)
  return !!parts && valueAtStart(parts.time) < 0
}

function affine(formula: Formula, clock: Quantity | null): Affine | null {
  if (isConstant(formula)) return { time: ZERO, clock: ZERO, rest: formula }
  if (formula.op === 'time') return { time: ONE, clock: ZERO, rest: ZERO }
  if (formula.op === 'name') {
    const { role, value } = formula.quantity
    if (role === 'expression' && value) return affine(value, clock)
    return formula.quantity === clock ? { time: ZERO, clock: ONE, rest: ZERO } : null
  }
  if (!('args' in formula)) return null
  const parts = formula.args.map((arg) => affine(arg, clock))
  if (!parts.every((part) => part !== null)) return null
  const each = (of: (key: keyof Affine) => Formula): Affine => ({
    time: of('time'),
    clock: of('clock'),
    rest: of('rest'),
  })
  if (formula.op === 'add') return each((key) => sum(parts.map((part) => part[key])))
  if (formula.op === 'neg') return each((key) => negative(parts[0][key]))
  const [varying, ...more] = parts.filter((_, i) => !isConstant(formula.args[i]))
  if (more.length > 0) return null
  if (formula.op === 'mul') return each((key) => product(...parts.map((part) => part[part === varying ? key : 'rest'])))
  return formula.op === 'div' && varying === parts[0] ? each((key) => quotient(varying[key], parts[1].rest)) : null
}

/** For `x + dose`, the dose. */
function gainOf(value: Formula, target: Quantity): Formula | null {
  if (value.op !== 'add') return null
  const own = value.args.findIndex((term) => isSame(term, nameOf(target)))
  return own < 0 ? null : sum(value.args.filter((_, i) => i !== own))
}
