import { printModel } from '../../solver/model/print.ts'
import { formatNumber, formatBar, isNumber } from '../format.ts'
import type { StoredRun } from '../records.ts'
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
