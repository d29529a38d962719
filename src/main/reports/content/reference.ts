/** What a report's true errors are measured from. */
import { doubtsAbout } from '../../../shared/analysis/agreement.ts'
import { shortId } from '../../../shared/analysis/labels.ts'
import { formatExact, typeset } from '../../../shared/format.ts'
import type { StoredRun } from '../../../shared/records.ts'
import type { Block, ReportOptions } from '../../../shared/report/types.ts'
import { refuse } from '../../jobs/errors.ts'
import type { Subject } from '../subject.ts'
import { paragraph, warning } from './blocks.ts'

export type ChosenReference = Pick<ReportOptions, 'reference' | 'referenceRun'>

export interface Reference {
  value: number
  /** Completes "taken from …". */
  source: string
  run?: StoredRun
}

function fromRun({ archive }: Subject, id: string): Reference | null {
  const run = archive.getRun(id)
  return run.result === null ? null : { value: run.result, source: `the run “${run.name}” (${shortId(run.id)})`, run }
}

/** The one chosen for the report, else the run that was chosen for this one in the app, else the model's own. */
export function referenceOf(subject: Subject, run: StoredRun, chosen: ChosenReference): Reference | null {
  const { reference, referenceRun } = chosen
  if (reference !== undefined) return { value: reference, source: 'the value given for this report' }
  if (referenceRun !== undefined)
    return (
      fromRun(subject, referenceRun) ??
      refuse(`Run ${referenceRun} has no result to serve as a reference. Choose another.`)
    )
  const remembered = run.referenceId === null ? null : fromRun(subject, run.referenceId)
  const own = run.model?.reference ?? null
  return remembered ?? (own === null ? null : { value: own, source: 'the model' })
}

export function referenceBlocks({ value, source, run }: Reference, measured: StoredRun[]): Block[] {
  return [
    paragraph(`True errors are against the reference ${typeset(formatExact(value))}, taken from ${source}.`),
    ...(run ? doubtsAbout(run, measured).map(warning) : []),
  ]
}
