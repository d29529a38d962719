import { EXPERIMENTS, RESOLVED, type PaperRuns } from '../../shared/paper/experiments.ts'
import { reproduction } from '../../shared/paper/reproduction.ts'
import { isSettled, type StoredRun } from '../../shared/records.ts'
import type { Reproduction } from '../../shared/report/types.ts'
import type { Archive } from '../archive/types.ts'
import { readExample } from '../examples.ts'
import { refuse } from '../jobs/errors.ts'
import type { Jobs, Started, StudyOutcome, StudyPlan } from '../jobs/types.ts'
import { studyRuns } from './studies.ts'

function reproductionPlan(): StudyPlan {
  return {
    kind: 'reproduction',
    name: 'Lautsch and Richter, reproduced',
    axes: [],
    points: EXPERIMENTS.map(({ label, problem, options }) => {
      const example =
        readExample(problem) ?? refuse(`The bundled example "${problem}" is missing. Install Twoscale again.`)
      return {
        label,
        values: [],
        request: { modelText: example.text, fileName: problem, options: { ...options, name: `paper: ${label}` } },
      }
    }),
  }
}

/** Runs what the archive still lacks of the paper's experiments; the resolved run only on request. `id` carries on a stored one. */
export function startReproduction(
  jobs: Jobs,
  { resolved = false, id }: { resolved?: boolean; id?: string } = {},
): Started<StudyOutcome> {
  return jobs.startStudy({ ...reproductionPlan(), id }, { skip: resolved ? [] : [EXPERIMENTS.indexOf(RESOLVED)] })
}

export function readReproduction(archive: Archive, studyId: string): Reproduction {
  const study = archive.getStudy(studyId)
  if (study.kind !== 'reproduction') refuse(`"${study.name}" is a sweep, not a reproduction of the paper.`)
  const byId = new Map(studyRuns(archive, study).map((run) => [run.id, run]))
  const byLabel = new Map<string, StoredRun | undefined>(
    study.points.map(({ label, run }) => [label, byId.get(run?.id ?? '')]),
  )
  const runs: PaperRuns = {
    run(label) {
      const run = byLabel.get(label)
      return run && isSettled(run.status) ? run : null
    },
    detail: ({ id }, level) => archive.getDetail(id, level),
  }
  return reproduction(runs)
}
