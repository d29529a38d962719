import { byGoal, goalsOf, labelOf } from '../../../shared/analysis/goals.ts'
import { shortId } from '../../../shared/analysis/labels.ts'
import { budgetText, marchedText } from '../../../shared/analysis/methods.ts'
import { resultText, type RunResult } from '../../../shared/analysis/result.ts'
import { countOf, formatDuration, formatExact, formatNumber, formatScientific } from '../../../shared/format.ts'
import { levelsTable, sensitivityTable } from '../../../shared/report/tables.ts'
import type { Level, Run, RunStatus } from '../../../solver/types.ts'
import { captioned, facts, paragraphs } from './layout.ts'

/** Whatever is not a success says so next to its number. */
const CAVEATS: Partial<Record<RunStatus, string>> = {
  completed: 'the levels asked for were run, whatever the target',
  unconverged: 'the target was not met',
  cancelled: 'stopped before it met the target',
  interrupted: 'its process ended first; `twoscale rerun` repeats it',
}

/** Each result with the digits that its bar supports, and where the error comes from. */
export function describeRun(run: Run & RunResult): string {
  const { name, status } = run
  const goals = byGoal(run)
  const ofFirst = (text: string | null): string | null =>
    text && goals.length > 1 ? `${text}, for ${labelOf(run)}` : text
  const effort = `${countOf(run.work.evaluations, 'evaluation')} in ${formatDuration(run.seconds)}`
  return paragraphs(
    [name.replace(/\s+/g, ' '), ...goals.map(describeResult)].join('\n'),
    facts({
      status: [status, CAVEATS[status]].filter(Boolean).join(': '),
      'error from': ofFirst(budgetText(run)),
      reference: ofFirst(describeReference(run)),
      method: describeMethod(run.levels),
      settled: run.model?.untilSettled && run.model.horizon > 0 && `by t = ${formatNumber(run.model.horizon)}`,
      work: [marchedText(run), effort].filter(Boolean).join('; '),
      run: run.id ? shortId(run.id) : 'not stored',
    }),
    ...goals.map(
      (each) =>
        Object.keys(each.sensitivities ?? {}).length > 0 &&
        describeSensitivities(each, goals.length > 1, each === goals.at(-1)),
    ),
  )
}

function describeResult(run: Run & RunResult): string {
  if (run.result === null) return `${labelOf(run)} has no result`
  const notes = [goalsOf(run).find(({ name }) => name)?.text, run.errorBar === null && 'no error bar'].filter(Boolean)
  return `${labelOf(run)} = ${resultText(run)}${notes.length > 0 ? ` (${notes.join('; ')})` : ''}`
}

/** One caption, under the last table, serves all. */
function describeSensitivities(run: Run, named: boolean, last: boolean): string {
  const table = sensitivityTable(run)
  const title = named ? `${table.title} of ${labelOf(run)}` : table.title
  return captioned({ ...table, title, caption: last ? table.caption : '' }).trimEnd()
}

function describeReference({ model, result }: Run): string | null {
  if (model?.reference == null || result === null) return null
  return `${formatExact(model.reference)}, which is ${formatScientific(Math.abs(model.reference - result), 2)} away`
}

function describeMethod(levels: Level[]): string | null {
  const last = levels.at(-1)
  if (!last) return null
  const steps = last.method === 'resolved' ? countOf(last.effort, 'step') : countOf(last.macroSteps, 'macro step')
  return `${last.method}, degree ${last.degree}, ${steps} on level ${levels.length}`
}

export function describeLevels(run: Run): string | null {
  return run.levels.length ? captioned(levelsTable(run, run.model?.reference ?? null)) : null
}
