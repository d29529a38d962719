import { formatCount } from '../../shared/format.ts'
import type { StudyProgress } from '../../shared/activity.ts'
import { isSuccess } from '../../shared/records.ts'
import type { Archive } from '../archive/types.ts'
import { createJobs } from '../jobs/index.ts'
import type { Jobs, Started, StudyOutcome } from '../jobs/types.ts'
import { interruption } from './interrupt.ts'
import { EXIT, tell } from './output.ts'
import { progressBar, ProgressLine } from './progress.ts'

function describeProgress({ done, total, failed }: StudyProgress): string {
  const counts = `${formatCount(done)} of ${formatCount(total)} runs`
  return `${progressBar(done / total)}  ${counts}${failed ? `, ${formatCount(failed)} failed` : ''}`
}

/** Runs a study to its end or to Ctrl+C, and sets the exit status. Without an archive nothing is stored. */
export async function runStudy(
  archive: Archive | null,
  threads: number | undefined,
  start: (jobs: Jobs) => Started<StudyOutcome>,
): Promise<StudyOutcome> {
  const jobs = createJobs(archive, { threads })
  const line = new ProgressLine()
  interruption().addEventListener('abort', () => void jobs.close())
  jobs.subscribe((event) => {
    if (event.type === 'study') line.text = describeProgress(event.study)
  })
  let outcome: StudyOutcome
  try {
    outcome = await start(jobs).done
  } finally {
    line.end()
    await jobs.close()
  }
  conclude(outcome)
  return outcome
}

function conclude({ progress, runs }: StudyOutcome): void {
  const { reused, total, state } = progress
  const storeErrors = new Set(runs.flatMap(({ storeError }) => storeError ?? []))
  if (reused > 0) tell(`${formatCount(reused)} of ${formatCount(total)} runs were in the archive already.`)
  if (state === 'cancelled') tell('Cancelled. The same command again runs only what is not stored.')
  for (const error of storeErrors) tell(`error: Not all runs were stored. ${error}`)
  const succeeded = state === 'finished' && storeErrors.size === 0 && runs.every(({ run }) => isSuccess(run.status))
  process.exitCode = succeeded ? EXIT.success : EXIT.failure
}
