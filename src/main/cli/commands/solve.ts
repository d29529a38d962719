import { formatResult } from '../../../shared/format.ts'
import type { JobEvent, RunOutcome } from '../../../shared/activity.ts'
import { resultOf, type RunRequest } from '../../../shared/records.ts'
import { solveOnce } from '../../jobs/solve-once.ts'
import { archivePath } from '../../locations.ts'
import { solveOptionsOf, type SolveFlags } from '../flags.ts'
import { interruption } from '../interrupt.ts'
import { loadModel } from '../load-model.ts'
import { EXIT, exitStatusOf, print, tell } from '../output.ts'
import { progressBar, ProgressLine } from '../progress.ts'
import { describeDiagnostics } from '../text/diagnostics.ts'
import { paragraphs } from '../text/layout.ts'
import { describeLevels, describeRun } from '../text/run.ts'

export async function solve(path: string, flags: SolveFlags): Promise<void> {
  const { model, label } = await loadModel(path)
  await solveAndPrint({ ...model, options: solveOptionsOf(flags), tags: flags.tag }, label, flags)
}

/** `label` names the model in messages. */
export async function solveAndPrint(request: RunRequest, label: string, flags: SolveFlags): Promise<void> {
  const { run, storeError } = await solveWithProgress(request, flags.save ? archivePath(flags.archive) : null)
  print(flags, storeError ? { ...run, storeError } : run, () =>
    run.status === 'invalid'
      ? ''
      : paragraphs(
          describeRun({ ...run, options: request.options ?? {} }),
          !!request.options?.levels && describeLevels(run),
        ),
  )
  tell(describeDiagnostics(run.diagnostics, { label, modelText: request.modelText }))
  if (storeError) tell(`error: This run was not stored. ${storeError}`)
  process.exitCode = exitStatusOf(run.status) || (storeError ? EXIT.failure : EXIT.success)
}

async function solveWithProgress(request: RunRequest, archive: string | null): Promise<RunOutcome> {
  const line = new ProgressLine()
  let soFar = ''
  function onEvent(event: JobEvent): void {
    if (event.type === 'level') {
      const { errorBar } = event.level
      soFar = errorBar === null ? '' : `so far ${formatResult(resultOf(event.level), errorBar)}`
      line.text = `level ${event.index + 1} done  ${soFar}`
    } else if (event.type === 'progress') {
      const { level, method, fraction } = event.progress
      line.text = `level ${level}, ${method} ${progressBar(fraction)}  ${soFar}`
    }
  }
  try {
    return await solveOnce(request, { archivePath: archive, signal: interruption(), onEvent })
  } finally {
    line.end()
  }
}
