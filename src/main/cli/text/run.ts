import { shortId } from '../../../shared/analysis/labels.ts'
import { resultText, type RunResult } from '../../../shared/analysis/result.ts'
import { countOf, formatBudget, formatDuration, formatExact, formatScientific } from '../../../shared/format.ts'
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

/** The result with the digits that its bar supports, and where the error comes from. */
export function describeRun(run: Run & RunResult): string {
  const { name, status, model, result, errorBar, budget } = run
  const goal = model?.goal.text ?? 'result'
  const value = result === null ? 'has no result' : `= ${resultText(run)}`
  const noBar = result !== null && errorBar === null ? ' (no error bar)' : ''
  return paragraphs(
    `${name.replace(/\s+/g, ' ')}\n${goal} ${value}${noBar}`,
    facts({
      status: [status, CAVEATS[status]].filter(Boolean).join(': '),
      'error from': budget && formatBudget(budget),
      reference: describeReference(run),
      method: describeMethod(run.levels),
      work: `${countOf(run.work.evaluations, 'evaluation')} in ${formatDuration(run.seconds)}`,
      run: run.id ? shortId(run.id) : 'not stored',
    }),
    Object.keys(run.sensitivities ?? {}).length > 0 && captioned(sensitivityTable(run)),
  )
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
