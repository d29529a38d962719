/** A Myokit protocol, as the formula of the variable that is bound to the pace. */
import { apply, applyTo, nameOf, negative, number, PERIOD, product, readDecimal, sum, TIME, ZERO } from '../formula.ts'
import type { Formula } from '../formula.ts'
import { invalid, malformed, tooLarge } from '../refusal.ts'
import type { Quantity, Translation } from '../translation.ts'
import type { Line } from './lines.ts'

interface Pulse<Value = number> {
  level: Value
  start: Value
  duration: Value
  /** 0 for a single pulse. */
  period: Value
  /** How many there are; 0 for no end. */
  count: Value
}

/** Each is compared with every other. A step protocol has some hundreds. */
const MOST_PULSES = 5000

export function paceOf(lines: Line[], pace: Quantity, translation: Translation): Formula {
  const pulses = readPulses(lines)
  if (pulses.length === 0) return ZERO
  const repeating = pulses.filter(({ period }) => period > 0)
  const main = repeating.find(({ count }) => count === 0) ?? repeating[0]
  if (main) translation.period = number(main.period)
  const end = Math.max(...pulses.map(endOf))
  if (main && end < Infinity) translation.horizon = end
  if (!main && pulses.length > 1) translation.unpacedHorizon = end

  const written = pulses.map((pulse): Pulse<Formula> => {
    const setting = (key: keyof Pulse): Formula => {
      const value = number(pulse[key])
      return pulses.length === 1 ? nameOf(translation.addHelper(pace, key, 'parameter', value)) : value
    }
    const period = pulse.period === main?.period ? PERIOD : number(pulse.period)
    const [level, start, duration] = [setting('level'), setting('start'), setting('duration')]
    return { level, start, duration, period, count: pulse.count > 0 ? setting('count') : ZERO }
  })
  const terms = pulses.map((pulse, i) => {
    const { level, start, duration } = written[i]
    const since = sinceLast(written[i])
    // A pulse that begins during another ends that one for good.
    const cuts = written
      .filter((_, j) => j !== i && mayBeginDuring(pulses[j], pulse))
      .map((other) => apply('or', apply('lt', TIME, other.start), apply('gt', sinceLast(other), since)))
    const isOn = applyTo('and', [apply('ge', TIME, start), apply('lt', since, duration), ...cuts])
    return apply('if', isOn, level, ZERO)
  })
  return sum(terms.filter((_, i) => pulses[i].level !== 0 || pulses.length === 1))
}

/** The time since the latest pulse of a series began. */
function sinceLast({ start, period, count }: Pulse<Formula>): Formula {
  const elapsed = sum([TIME, negative(start)])
  if (period.op === 'number' && period.value === 0) return elapsed
  const phase = apply('mod', elapsed, period)
  if (count === ZERO) return phase
  const last = product(sum([count, number(-1)]), period)
  return apply('if', apply('lt', elapsed, product(count, period)), phase, sum([elapsed, negative(last)]))
}

/** The end of the last period of a series, or of a single pulse. */
function endOf({ start, duration, period, count }: Pulse): number {
  return start + (period === 0 ? duration : count === 0 ? Infinity : count * period)
}

/** False only where that is certain. */
function mayBeginDuring(other: Pulse, pulse: Pulse): boolean {
  const latest = other.period === 0 ? other.start : endOf(other) - other.period
  if (latest < pulse.start || other.start >= endOf(pulse)) return false
  if (pulse.period === 0 || (other.period !== 0 && other.period !== pulse.period)) return true
  const phase = (other.start - pulse.start) % pulse.period
  return (phase < 0 ? phase + pulse.period : phase) < pulse.duration
}

function readPulses(lines: Line[]): Pulse[] {
  if (lines.length > MOST_PULSES) tooLarge(`The protocol has more than ${MOST_PULSES} lines`, lines[MOST_PULSES].line)
  const pulses: Pulse[] = []
  for (const { code, text, line } of lines) {
    const previous = pulses.at(-1)
    const next = previous ? (previous.period === 0 ? endOf(previous) : null) : 0
    const values = code.split(/\s+/).map((word, i) => (word === 'next' && i === 1 ? next : readDecimal(word)))
    if (values.length !== 5 || text !== undefined || !values.every((value) => Number.isFinite(value)))
      malformed(line, 'A line of a protocol is five numbers: level, start, length, period and multiplier. Write it so.')
    const [level, start, duration, period, count] = values as number[]
    if (Math.min(start, period, count) < 0 || duration <= 0 || (period > 0 ? duration > period : count > 0))
      invalid(
        line,
        'A pulse needs a positive length within its period, and only one with a period can repeat. Correct it.',
      )
    if (previous && start <= previous.start)
      invalid(line, 'This pulse starts no later than the one above. List them in the order of their starts.')
    pulses.push({ level, start, duration, period, count: Math.floor(count) })
  }
  return pulses
}
