import { printModel } from '../../solver/model/print.ts'
import { formatNumber, formatBar, isNumber } from '../format.ts'
import { isSuccess, type StoredRun } from '../records.ts'
import { runLabels } from './labels.ts'

export interface Disagreement {
  /** Places in the list of runs. */
  first: number
  second: number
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

function problemOf({ modelText, model, parameters }: StoredRun): string {
  const values = Object.entries(parameters).sort(([a], [b]) => (a < b ? -1 : 1))
  return JSON.stringify([
    equationsOf(modelText),
    values,
    model?.period,
    model?.horizon,
    model?.goal.text.replace(/\s+/g, ''),
  ])
}

/** Whether two runs have one true answer: the same equations, parameters and goal, whatever the comments and options. */
export function sameProblem(a: StoredRun, b: StoredRun): boolean {
  return problemOf(a) === problemOf(b)
}

/** The pairs of runs of one problem that both have bars, and whose bars do not meet. */
export function disagreements(runs: StoredRun[]): Disagreement[] {
  const problems = runs.map(problemOf)
  const labels = runLabels(runs)
  return runs.flatMap((a, first) =>
    runs.flatMap((b, second) => {
      if (second <= first || problems[first] !== problems[second]) return []
      if (!isNumber(a.result) || !isNumber(b.result) || !isNumber(a.errorBar) || !isNumber(b.errorBar)) return []
      const difference = Math.abs(a.result - b.result)
      const allowed = a.errorBar + b.errorBar
      const message = `“${labels[first]}” and “${labels[second]}” solve the same problem but differ by ${formatNumber(difference, 3)}, where their bars allow ${formatBar(allowed)}. At least one of the bars is wrong.`
      return difference > allowed ? [{ first, second, difference, allowed, message }] : []
    }),
  )
}

/** What can be said of runs of one problem, beyond their disagreements. */
export interface Agreement {
  /** Whether every result was checked against all others of its problem, there were such, and all agree. */
  confirmed: boolean
  /** One sentence for each run that shares its problem with another, but has no bar to be checked by. */
  unchecked: string[]
}

export function agreement(runs: StoredRun[]): Agreement {
  const labels = runLabels(runs)
  const results = runs.flatMap((run, i) =>
    isNumber(run.result) ? [{ label: labels[i], problem: problemOf(run), value: run.result, bar: run.errorBar }] : [],
  )
  const pairs = results.flatMap((own) => {
    const peers = results.filter((other) => other !== own && other.problem === own.problem)
    const best = peers.find(({ bar }) => peers.every((other) => (bar ?? Infinity) <= (other.bar ?? Infinity)))
    return best ? [{ own, best }] : []
  })
  const unchecked = pairs
    .filter(({ own }) => !isNumber(own.bar))
    .map(({ own, best }) => {
      const difference = Math.abs(own.value - best.value)
      const share = best.value === 0 ? '' : ` (${formatNumber((100 * difference) / Math.abs(best.value), 2)}%)`
      return `“${own.label}” has no error bar, so it cannot be checked. It differs from “${best.label}” by ${formatNumber(difference, 3)}${share}.`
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
