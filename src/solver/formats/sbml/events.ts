/** SBML's events, as jumps. */
import { isConstant, partsThrough, statesIn, substitute, usesTime, valueAtStart } from '../dependence.ts'
import {
  apply,
  choice,
  isCondition,
  isNumber,
  nameOf,
  number,
  product,
  quotient,
  ZERO,
  type Formula,
} from '../formula.ts'
import { definedTwice, invalid, quote, REMEDY, unsupported } from '../refusal.ts'
import { Start } from '../start.ts'
import type { Quantity, Section, Translation } from '../translation.ts'
import { childNamed, type Element } from '../xml.ts'
import { addDoses } from './dosing.ts'
import { flag, listed, mathOf } from './elements.ts'
import type { Symbols } from './symbols.ts'

export interface Event {
  element: Element
  trigger: Formula
  /** Whether it fires at t = 0 if its trigger holds there. */
  firesAtStart: boolean
  /** Whether it comes out differently if another event fires at the same moment, and goes first. */
  heedsOthers: boolean
  /** The new values of states, from the values before. */
  changes: Map<Quantity, Formula>
  section: Section
}

/** Events that set each other off for longer than this are taken never to end. */
const MOST_ROUNDS = 20

export function addEvents(elements: Element[], symbols: Symbols, translation: Translation): void {
  const events = elements.flatMap((element) => readEvent(element, symbols, translation) ?? [])
  for (const event of events) checkOrder(event, events, translation)
  const start = new Start(translation, 'start', symbols.startConcentrations)
  start.settle()
  const doses = addDoses(events, start, translation)
  const others = events.filter((event) => !doses.includes(event))
  for (const { trigger, changes, section, element } of others) {
    if (isConstant(trigger)) continue
    const { line } = element
    const moment = conditionOf(trigger, line, translation)
    for (const [target, value] of changes)
      translation.jumps.push({ target, change: 'to', value, timing: 'when', moment, section, line })
  }
  fireAtStart(others, start, translation)
}

function readEvent(element: Element, symbols: Symbols, translation: Translation): Event | null {
  const delay = symbols.read(childNamed(element, 'delay'))
  if (delay && !isNumber(delay, 0))
    unsupported(
      childNamed(element, 'delay')!.line,
      'the <delay> of an event',
      `Put it into the trigger. ${REMEDY.delay}`,
    )
  const holder = childNamed(element, 'trigger')
  const trigger = symbols.read(holder)
  if (!holder || !trigger) return null
  const { id, name } = element.attributes
  return {
    element,
    trigger,
    firesAtStart: !flag(holder, 'initialValue', true),
    heedsOthers: !flag(holder, 'persistent', true) || !flag(element, 'useValuesFromTriggerTime', true),
    changes: changesOf(element, symbols),
    section: translation.addSection(['Event', id, name !== id && name].filter(Boolean).join(' ')),
  }
}

/** An equality of things that move holds for an instant, which no integration meets. */
function conditionOf(trigger: Formula, line: number, translation: Translation): Formula {
  if (trigger.op === 'eq') {
    const [time, moment] = trigger.args[0].op === 'time' ? trigger.args : [...trigger.args].reverse()
    if (time.op === 'time' && isConstant(moment)) return apply('ge', time, moment)
  }
  const moves = (side: Formula): boolean =>
    !['floor', 'ceil'].includes(side.op) &&
    !isCondition(side) &&
    (usesTime(side) || [...statesIn(side)].some(({ rate }) => !isNumber(rate!, 0)))
  if (partsThrough(trigger).some((part) => part.op === 'eq' && part.args.some(moves)))
    translation.notice(
      'This trigger tests for equality, and a value that only passes through may be missed. Use “>=”.',
      line,
    )
  return isCondition(trigger) ? trigger : apply('ne', trigger, ZERO)
}

function changesOf(event: Element, symbols: Symbols): Map<Quantity, Formula> {
  const changes = new Map<Quantity, Formula>()
  for (const assignment of listed(event, 'listOfEventAssignments').filter(mathOf)) {
    const [quantity, value] = [symbols.find(assignment, 'variable'), symbols.read(assignment)!]
    const { amount, size } = symbols.species.get(quantity) ?? {}
    const target = amount ?? quantity
    if (target.role !== 'state')
      invalid(
        assignment.line,
        `${quote(quantity.name)} follows a formula, so no event can set it. Remove one of the two.`,
      )
    if (changes.has(target)) definedTwice(assignment.line, quantity.name, event.line)
    changes.set(target, amount ? product(value, nameOf(size!)) : value)
  }
  // A change of size keeps the amounts. That needs saying only where a rate rule makes the concentration the state.
  const assigned = new Map(changes)
  for (const { quantity, size } of symbols.species.values()) {
    if (quantity.role !== 'state' || !size || size.role === 'parameter') continue
    const [before, after] = [nameOf(size), substitute(nameOf(size), assigned)]
    if ([...statesIn(before)].some((state) => assigned.has(state)))
      changes.set(quantity, quotient(product(assigned.get(quantity) ?? nameOf(quantity), before), after))
  }
  return changes
}

/** Jumps at one moment are made together, whereas SBML can make one event wait for another and see its result. */
function checkOrder(event: Event, all: Event[], translation: Translation): void {
  const { element, trigger, changes, heedsOthers } = event
  const priority = childNamed(element, 'priority')
  if (!heedsOthers && !mathOf(priority)) return
  const used = new Set([...changes.keys(), ...[trigger, ...changes.values()].flatMap((part) => [...statesIn(part)])])
  const rival = all.find((other) => other !== event && [...other.changes.keys()].some((state) => used.has(state)))
  if (!rival) return
  const where = `the event on line ${rival.element.line}`
  if (mathOf(priority))
    unsupported(
      priority!.line,
      `the <priority> of an event that shares a variable with ${where}`,
      'Merge the two events.',
    )
  const message = `If this event fires at the same moment as ${where}, both use the values from before it. The file lets one see the other's result.`
  translation.notice(message, element.line)
}

/**
 * A jump does not fire for a condition that holds at the start, so such events go into the start values. So do those
 * that they set off in turn, for as many rounds as the file's own parameters need.
 */
function fireAtStart(events: Event[], start: Start, translation: Translation): void {
  const holding = (): Event[] => events.filter(({ trigger }) => valueAtStart(trigger))
  let now = start
  let firing = events
    .filter(({ firesAtStart }) => firesAtStart)
    .map((event) => ({ event, when: now.of(event.trigger) }))
  for (let round = 1; firing.length > 0; round++) {
    if (round > MOST_ROUNDS)
      unsupported(
        firing[0].event.element.line,
        'events that keep setting each other off at the start',
        'Break the circle.',
      )
    const [before, held] = [now, new Set(holding())]
    const changes = firing
      .filter(({ when }) => !isNumber(when, 0))
      .flatMap(({ event, when }) =>
        [...event.changes].map(([target, value]) => ({ target, when, value: before.of(value) })),
      )
    for (const { target, when, value } of changes) target.value = choice(when, value, target.value ?? number(NaN))
    now = new Start(translation, `start_${round + 1}`)
    firing = holding()
      .filter((event) => !held.has(event))
      .map((event) => ({ event, when: apply('and', now.of(event.trigger), apply('not', before.of(event.trigger))) }))
  }
}
