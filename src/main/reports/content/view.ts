import type { ComparedRun } from '../../../shared/figures/comparison.ts'
import { momentFigures, portraitFigure } from '../../../shared/figures/periods.ts'
import { errorFigure, timelineFigures } from '../../../shared/figures/timeline.ts'
import type { Block } from '../../../shared/report/types.ts'
import { looksOf, problemsOf, type Seen } from '../../../shared/view/looks.ts'
import { hasEnvelope, sceneOf, type View } from '../../../shared/view/view.ts'
import { lookAt } from '../../jobs/looking.ts'
import { solutionDetail, type Subject } from '../subject.ts'
import { figures, warning } from './blocks.ts'

/** A run that marched millions of periods would take as long again. Past this, a figure says that it is unfinished. */
const PATIENCE_MS = 30_000

export interface ViewBlocks {
  overTime: Block[]
  atTime: Block[]
}

/** Null for a study, and for runs that have no envelope. */
export async function viewBlocks(subject: Subject, view: View = {}): Promise<ViewBlocks | null> {
  const { archive, runs, study } = subject
  if (study || !runs.some(hasEnvelope)) return null
  const compared = runs.map((run): ComparedRun => ({
    run,
    detail: hasEnvelope(run) ? null : solutionDetail(subject, run),
  }))
  const scene = sceneOf(compared, view)
  const sights = new Map<string, Seen>()
  const deadline = performance.now() + PATIENCE_MS
  let open = looksOf(scene)
  do {
    for (const wanted of open) {
      const run = runs.find(({ id }) => id === wanted.runId)!
      sights.set(wanted.slot, { ...wanted, sight: await lookAt(archive, run, wanted.look) })
    }
    open = open.filter(({ slot }) => !sights.get(slot)!.sight.complete)
  } while (open.length > 0 && performance.now() < deadline)
  const portrait = portraitFigure(scene, sights)
  return {
    overTime: [
      ...problemsOf(scene, sights).map(warning),
      ...figures(...timelineFigures(scene, sights), errorFigure(scene, sights)),
    ],
    atTime: figures(...momentFigures(scene, sights), ...(portrait ? [portrait] : [])),
  }
}
