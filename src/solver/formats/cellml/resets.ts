/** A reset acts when a variable equals a value. A jump acts when a condition turns true, so it needs a direction. */
import { statesIn, valueAtStart } from '../dependence.ts'
import { apply, difference, isSame, ZERO, type Formula } from '../formula.ts'
import { quote } from '../refusal.ts'
import type { Quantity, Section, Translation } from '../translation.ts'

export interface Reset {
  target: Quantity
  value: Formula
  tested: Formula
  threshold: Formula
  /** Of resets of one variable at one moment, the lowest holds. */
  order: number
  section: Section
  line: number
}

export function addResets(resets: Reset[], translation: Translation): void {
  const targets = new Set(resets.map(({ target }) => target))
  for (const target of targets) {
    target.role = 'state'
    target.rate ??= ZERO
  }
  // Of jumps to a value at one moment, the last holds.
  for (const reset of [...resets].sort((a, b) => b.order - a.order)) {
    const { target, value, tested, threshold, order, section, line } = reset
    const hasSameTest = (other: Reset): boolean => isSame(other.tested, tested) && isSame(other.threshold, threshold)
    if (resets.some((other) => other.target === target && other.order < order && hasSameTest(other))) continue
    for (const comparison of directionsOf(reset, targets, translation)) {
      const moment = apply(comparison, tested, threshold)
      translation.jumps.push({ target, change: 'to', value, timing: 'when', moment, section, line })
    }
  }
}

/**
 * Both directions, unless a reset moves the tested value or can turn it round, as a bounce does. The way back would
 * then count as a second crossing, so only the side that the value starts on is watched.
 */
function directionsOf(reset: Reset, targets: Set<Quantity>, translation: Translation): ('ge' | 'le')[] {
  const { target, tested, threshold, line } = reset
  const gap = difference(tested, threshold)
  const states = [...statesIn(gap)]
  const isMoved = [...states, ...states.flatMap(({ rate }) => [...statesIn(rate!)])].some((state) => targets.has(state))
  const start = valueAtStart(gap)
  const subject = `The reset of ${quote(target.name)}`
  if (start === 0) translation.notice(`${subject} does not act at the start, where its test already holds.`, line)
  if (tested.op === 'time' && states.length === 0) return ['ge']
  if (!isMoved) return ['ge', 'le']
  const rises = (start || (tested.op === 'name' ? valueAtStart({ ...tested, op: 'rate' }) : NaN)) <= 0
  const [way, other] = rises ? ['rises', 'falls'] : ['falls', 'rises']
  translation.notice(
    `${subject} acts when its test variable ${way} to the test value or past it, not when it ${other}.`,
    line,
  )
  return [rises ? 'ge' : 'le']
}
