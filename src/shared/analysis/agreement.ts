import { printModel } from '../../solver/model/print.ts'
import { formatNumber, formatBar, isNumber } from '../format.ts'
import { isSuccess, type StoredRun } from '../records.ts'
import { goalsOf } from './goals.ts'
import { runLabels } from './labels.ts'
import { spanOf } from './settings.ts'

export interface Disagreement {
  /** Places in the list of runs. */
  first: number
  second: number
  /** The text of the goal. */
  goal: string
  difference: number
  /** The sum of the two bars. */
  allowed: number
  message: string
}

/** Statements that change no equation. What `param` and `goal` set is compared by value. */
const INERT_LINE = /^(?:(?:title|param|goal) [^=]|reference =|$)/

function equationsOf(modelText: string): string[] {
  return (printModel(modelText) ?? modelText).split('\n').filter((line) => !INERT_LINE.test(line))
}

/** Names the equations and their constants. */
function systemOf({ modelText, model, parameters }: StoredRun): string {
  const values = Object.entries(parameters).sort(([a], [b]) => (a < b ? -1 : 1))
  return JSON.stringify([equationsOf(modelText), values, model && spanOf(model)])
}

function questionOf(system: string, goal?: { text: string }): string {
  return system + goal?.text.replace(/\s+/g, '')
}

/** Whether two runs have one true answer: the same equations, parameters and first goal, whatever the comments and options. */
export function sameProblem(a: StoredRun, b: StoredRun): boolean {
  return questionOf(systemOf(a), a.model?.goal) === questionOf(systemOf(b), b.model?.goal)
}

/** One goal's result in one run. */
interface Answer {
  place: number
  label: string
  goal: string
  /** Whether its run has others. */
  several: boolean
  question: string
  value: number
  bar: number | null
}

function answersOf(runs: StoredRun[]): Answer[] {
  const labels = runLabels(runs)
  return runs.flatMap((run, place) => {
    const [system, goals] = [systemOf(run), goalsOf(run)]
    const common = { place, label: labels[place], several: goals.length > 1 }
    return goals.flatMap((goal) =>
      isNumber(goal.result)
        ? [{ ...common, goal: goal.text, question: questionOf(system, goal), value: goal.result, bar: goal.errorBar }]
        : [],
    )
  })
}

/** The pairs of answers to one question that both have bars, and whose bars do not meet. */
export function disagreements(runs: StoredRun[]): Disagreement[] {
  const answers = answersOf(runs)
  return answers.flatMap((a) =>
    answers.flatMap((b) => {
      if (b.place <= a.place || a.question !== b.question || !isNumber(a.bar) || !isNumber(b.bar)) return []
      const difference = Math.abs(a.value - b.value)
      const allowed = a.bar + b.bar
      const where = a.several || b.several ? ` in ${a.goal}` : ''
      const message = `“${a.label}” and “${b.label}” solve the same problem but differ${where} by ${formatNumber(difference, 3)}, where their bars allow ${formatBar(allowed)}. At least one of the bars is wrong.`
      return difference > allowed
        ? [{ first: a.place, second: b.place, goal: a.goal, difference, allowed, message }]
        : []
    }),
  )
}

/** The places of the runs that disagree with the one at `place` about its first goal. */
export function opponents(pairs: Disagreement[], run: StoredRun, place: number): number[] {
  const own = questionOf('', goalsOf(run).at(0))
  return pairs
    .filter(({ goal }) => questionOf('', { text: goal }) === own)
    .flatMap(({ first, second }) => (first === place ? [second] : second === place ? [first] : []))
}

/** What can be said of runs of one problem, beyond their disagreements. */
export interface Agreement {
  /** Whether every result was checked against all others of its problem, there were such, and all agree. */
  confirmed: boolean
  /** One sentence for each run that shares its problem with another, but has no bar to be checked by. */
  unchecked: string[]
}

export function agreement(runs: StoredRun[]): Agreement {
  const results = answersOf(runs)
  const pairs = results.flatMap((own) => {
    const peers = results.filter((other) => other.place !== own.place && other.question === own.question)
    const best = peers.find(({ bar }) => peers.every((other) => (bar ?? Infinity) <= (other.bar ?? Infinity)))
    return best ? [{ own, best }] : []
  })
  const unchecked = pairs
    .filter(({ own }) => !isNumber(own.bar))
    .map(({ own, best }) => {
      const difference = Math.abs(own.value - best.value)
      const share = best.value === 0 ? '' : ` (${formatNumber((100 * difference) / Math.abs(best.value), 2)}%)`
      return `“${own.label}” has no error bar${own.several ? ` for ${own.goal}` : ''}, so it cannot be checked. It differs from “${best.label}” by ${formatNumber(difference, 3)}${share}.`
    })
  return { confirmed: pairs.length > 0 && unchecked.length === 0 && disagreements(runs).length === 0, unchecked }
}

/** Why true errors of these runs, measured from the result of `reference`, may mislead. */
export function doubtsAbout(reference: StoredRun, runs: StoredRun[]): string[] {
  const { name, status, errorBar, deletedAt } = reference
  const doubts = [
    runs.some((run) => !sameProblem(run, reference)) &&
      'has other equations, parameters or another goal, so differences from it are not errors',
    errorBar === null && 'has no error bar, so nothing says that it is near the truth',
    runs.some((run) => (run.errorBar ?? Infinity) < (errorBar ?? 0)) &&
      'has the wider bar, so the smallest true errors say little',
    !isSuccess(status) && `is ${status}, so its result is only the best that it reached`,
    deletedAt !== null && 'is in the bin, and stops being the reference once that is emptied',
  ]
  return doubts.flatMap((doubt) => (doubt ? [`The reference “${name}” ${doubt}.`] : []))
}
