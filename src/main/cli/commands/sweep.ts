import { formatResult } from '../../../shared/format.ts'
import type { Run } from '../../../solver/types.ts'
import type { Archive } from '../../archive/types.ts'
import { RequestError } from '../../jobs/errors.ts'
import { parseAxis, parseShard, planSweep } from '../../jobs/sweep.ts'
import type { ModelFile } from '../../model-file.ts'
import { readOrders } from '../../reports/studies.ts'
import { withArchive } from '../archive.ts'
import { RefusedModel } from '../failure.ts'
import { solveOptionsOf, type SolveFlags } from '../flags.ts'
import { loadModel } from '../load-model.ts'
import { print } from '../output.ts'
import { runStudy } from '../run-study.ts'
import { table } from '../text/layout.ts'
import { describeStudy } from '../text/study.ts'

interface SweepFlags extends SolveFlags {
  vary?: string[]
  varyOption?: string[]
  shard?: string
  threads?: number
}

export async function sweep(path: string, flags: SweepFlags): Promise<void> {
  const { model, label } = await loadModel(path)
  try {
    await sweepModel(model, flags)
  } catch (error) {
    if (!(error instanceof RequestError)) throw error
    throw new RefusedModel(error.diagnostics, { label, modelText: model.modelText })
  }
}

async function sweepModel(model: ModelFile, allFlags: SweepFlags): Promise<void> {
  const { vary = [], varyOption = [], shard: shardText, threads, name, ...flags } = allFlags
  const axes = [
    ...vary.map((text) => parseAxis('parameter', text)),
    ...varyOption.map((text) => parseAxis('option', text)),
  ]
  const shard = shardText === undefined ? undefined : parseShard(shardText)
  const plan = planSweep({ ...model, name, axes, options: solveOptionsOf(flags), tags: flags.tag })

  async function runAndPrint(archive: Archive | null): Promise<void> {
    const outcome = await runStudy(archive, threads, (jobs) => jobs.startStudy(plan, { shard }))
    const runs = outcome.runs.map(({ run }) => run)
    const allStored = archive && runs.every(({ id }) => id !== null)
    print(flags, runs, () => (allStored ? describeStored(archive, outcome.progress.id, runs) : describeUnstored(runs)))
  }
  await (flags.save ? withArchive(flags, runAndPrint) : runAndPrint(null))
}

/** Leaves out the points of other shards. */
function describeStored(archive: Archive, studyId: string, runs: Run[]): string {
  const study = archive.getStudy(studyId)
  const ids = new Set(runs.map(({ id }) => id))
  const points = study.points.filter(({ run }) => run && ids.has(run.id))
  return describeStudy({ ...study, points }, readOrders(archive, studyId))
}

function describeUnstored(runs: Run[]): string {
  const rows = runs.map(({ name, result, errorBar, status, diagnostics }) => [
    name,
    formatResult(result, errorBar),
    status,
    diagnostics.at(0)?.message ?? '',
  ])
  return table([['run', 'result', 'status'], ...rows])
}
