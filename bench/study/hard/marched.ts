import type { GoalKind } from '../../../src/solver/types.ts'
import { type Random, rounded } from '../random.ts'
import { type Brief, survey } from '../reference/survey.ts'
import type { System } from '../reference/system.ts'
import { FLOOR, TOLERANCES, type Truth } from '../truth.ts'
import { drawPeriods, type Posed, type Written } from './family.ts'

/** A model that is also written as plain functions, for the reference to march. No jump is at phase 0. */
export interface Marched extends Written, System {
  /** Start values of the states that `lines` declare, which follow the others. */
  moreStarts?: number[]
  /** For `integral` and `mean`; `field` writes its value last. */
  integrand: string
  /** The states that the other goals may ask for. They keep well away from zero. */
  watch: string[]
  /** The motion repeats after this many periods, so the reference need march no more. */
  settledAfter?: number
}

interface Question {
  kind: GoalKind
  text: string
  brief: Brief
  /** The periods that the reference leaves out, and that the goal covers. */
  skipped: number
}

const SENSES: Partial<Record<GoalKind, number>> = { max: 1, min: -1 }
const PILOT_TOLERANCE = 1e-6

/** For a model that settles: a horizon short of that, one far beyond it, or none. */
export function settling(random: Random, settledAfter: number): Pick<Marched, 'periods' | 'settledAfter'> {
  const [within, beyond] = [
    drawPeriods(random, settledAfter / 100, settledAfter),
    drawPeriods(random, settledAfter, 1e12),
  ]
  return { periods: random.pick([within, within, beyond, beyond, Infinity]), settledAfter: Math.ceil(settledAfter) }
}

function drawPassage(random: Random, name: string, whole: Brief): Question | null {
  const first = whole.start[whole.watched]
  const sense = random.pick([1, -1])
  const { extreme } = survey({ ...whole, sense }, PILOT_TOLERANCE)
  if (Math.abs(extreme - first) < 0.02 * Math.abs(first)) return null
  const level = rounded(first + random.between(0.3, 0.95) * (extreme - first), 6)
  const text = `time(${name} ${sense > 0 ? '>' : '<'}${random.pick(['=', ''])} ${level})`
  return { kind: 'time', text, brief: { ...whole, sense, level }, skipped: 0 }
}

function drawQuestion(random: Random, model: Marched): Question {
  const endless = !Number.isFinite(model.periods)
  const part = endless ? 0 : model.periods % 1
  const periods = Math.min(model.periods, (model.settledAfter ?? Infinity) + part)
  const name = random.pick(model.watch)
  const start = [...Object.values(model.states).map(([value]) => value), ...(model.moreStarts ?? [])]
  const watched = Object.keys(model.states).indexOf(name)
  const whole = { system: model, start, periods, watched, from: 0, to: periods, sense: 0 }
  const kind = random.pick<GoalKind>(['final', 'final', 'integral', 'mean', 'max', 'min', 'time', 'time'])
  const passage = kind === 'time' && !endless && drawPassage(random, name, whole)
  if (passage) return passage
  if (kind === 'final' || kind === 'time') return { kind: 'final', text: `final(${name})`, brief: whole, skipped: 0 }

  const brief = { ...whole, sense: SENSES[kind] ?? 0 }
  const text = `${kind}(${kind in SENSES ? name : model.integrand})`
  const stretch = endless ? 'last' : random.pick(['all', 'all', 'last', 'some'])
  if (stretch === 'all') return { kind, text, brief, skipped: Math.round(model.periods - periods) }
  if (stretch === 'last')
    return { kind, text: `${text} over last period`, brief: { ...brief, from: periods - 1 }, skipped: 0 }
  // The last digit keeps both ends off the phases of jumps.
  const [from, to] = [random.between(0.05, 0.5), random.between(0.55, 0.95)].map(
    (share) => +((share * periods).toFixed(3) + '7'),
  )
  return {
    kind,
    text: `${text} over ${from}*period to ${to}*period`,
    brief: { ...brief, periods: to, from, to },
    skipped: 0,
  }
}

function answer({ kind, brief, skipped }: Question, tolerance: number): Truth {
  const found = survey(brief, tolerance)
  const length = brief.to - brief.from + skipped
  const integral = found.integral + skipped * found.lastIntegral
  const { final, extreme, time } = found
  const value = { final, integral, mean: integral / length, max: extreme, min: extreme, time }[kind]
  if (!Number.isFinite(value)) throw new Error(`The reference found no ${kind}.`)
  // States are marched to an absolute tolerance, and a horizon times a period is rounded.
  const floor = FLOOR * (Math.abs(value) + (kind === 'integral' ? length : 1) / 10)
  return {
    value,
    uncertainty: floor + Number.EPSILON * brief.periods * Math.abs(kind === 'time' ? 1 : found.finalRate),
  }
}

function truthOf(question: Question): Truth {
  const { value, uncertainty } = answer(question, TOLERANCES.fine)
  return { value, uncertainty: uncertainty + Math.abs(value - answer(question, TOLERANCES.coarse).value) }
}

/** Gives a model one goal or several, of any kind. */
export function marched(random: Random, model: Marched): Posed {
  const drawn = Array.from({ length: random.chance(0.15) ? 3 : 1 }, () => drawQuestion(random, model))
  const questions = [...new Map(drawn.map((question) => [question.text, question])).values()]
  return { ...model, goals: questions.map(({ text }) => text), truths: () => questions.map(truthOf) }
}
