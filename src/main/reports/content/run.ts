import { byGoal, goalId, goalLabels, labelOf } from '../../../shared/analysis/goals.ts'
import { marchedText, meshedLevels } from '../../../shared/analysis/methods.ts'
import { resultText } from '../../../shared/analysis/result.ts'
import { balanceFigure, convergenceFigure, effectivityFigure } from '../../../shared/figures/convergence.ts'
import { indicatorFigure, meshFigures, skipsPeriods } from '../../../shared/figures/meshes.ts'
import { sensitivityFigure } from '../../../shared/figures/sensitivities.ts'
import {
  adjointFigure,
  multiplierFigure,
  nearestOrbit,
  orbitFigure,
  phaseFigure,
  slowFigure,
} from '../../../shared/figures/solution.ts'
import { countOf, formatCount, formatDuration, typeset } from '../../../shared/format.ts'
import { isSuccess, type StoredRun } from '../../../shared/records.ts'
import { accuracyTable, budgetTable, levelsTable, sensitivityTable } from '../../../shared/report/tables.ts'
import type { Block } from '../../../shared/report/types.ts'
import type { Diagnostic, LevelDetail, RunStatus } from '../../../solver/types.ts'
import { lastDetail, solutionDetail, type Subject } from '../subject.ts'
import { figures, paragraph, tables, warning, type Contents } from './blocks.ts'
import { referenceBlocks, referenceOf, type ChosenReference, type Reference } from './reference.ts'
import type { ViewBlocks } from './view.ts'

const OUTCOMES: Record<RunStatus, string> = {
  converged: 'The run met its target.',
  completed: 'The run computed the levels that were asked for, whatever their accuracy.',
  unconverged: 'The run did not meet its target.',
  failed: 'The run failed.',
  cancelled: 'The run was cancelled.',
  interrupted: 'The run was interrupted.',
  queued: 'The run has not started.',
  running: 'The run was still under way when this report was made.',
  invalid: 'The model could not be solved as written.',
}

/** Of a phase portrait. */
const ORBITS_SHOWN = 5

export function diagnosticText({ code, message }: Pick<Diagnostic, 'message'> & { code: string }): string {
  return `${code}: ${message}`
}

function barNote({ result, errorBar }: StoredRun): string {
  if (result === null) return 'It has no result.'
  return errorBar === null
    ? 'The result has no error bar, so nothing says how many of its digits are right.'
    : 'The bar is for the equations as written. It is an estimate with a margin, not a proof.'
}

function resultBlocks(run: StoredRun): Block[] {
  const goals = byGoal(run)
  const marched = marchedText(run)
  const outcome = `${OUTCOMES[run.status]} ${barNote(run)}`
  const work = `${countOf(run.levels.length, 'level')}, ${formatCount(run.work.evaluations)} evaluations, ${formatDuration(run.seconds)}`
  const facts: [string, string][] = [
    ['status', run.status],
    ['method', marched ? `${run.method}; ${marched}` : run.method],
    ['work', work],
    ['run', run.id],
    ['made', `${run.createdAt.slice(0, 16).replace('T', ' ')} UTC`],
  ]
  return [
    ...goals
      .filter(({ result }) => result !== null)
      .map((each): Block => ({ type: 'result', goal: labelOf(each), value: typeset(resultText(each)) })),
    isSuccess(run.status) ? paragraph(outcome) : warning(outcome),
    ...run.diagnostics.map(diagnosticText).map(warning),
    { type: 'facts', facts: run.tags.length > 0 ? [...facts, ['tags', run.tags.join(', ')]] : facts },
    ...(goals.length > 1
      ? [
          paragraph(
            `The parts of the bar, the adjoint, the indicators and the levels are those of the first goal, ${labelOf(run)}.`,
          ),
        ]
      : []),
    ...tables(budgetTable(run)),
  ]
}

function orbitBlocks(run: StoredRun, detail: LevelDetail): Block[] {
  const { model } = run
  const { orbits } = detail
  const last = nearestOrbit(detail, orbits.at(-1)?.time ?? 0)
  if (!model || !last) return figures(multiplierFigure(run, detail))
  const spread = new Set(
    Array.from({ length: ORBITS_SHOWN }, (_, i) => orbits[Math.round((i * (orbits.length - 1)) / (ORBITS_SHOWN - 1))]),
  )
  return figures(
    ...[...new Set([orbits[0], last])].map((orbit, i) => ({
      ...orbitFigure(model, orbit, orbits),
      id: i === 0 ? 'first-orbit' : 'last-orbit',
    })),
    ...(model.fast.length > 1 ? [phaseFigure(model, [...spread])] : []),
    multiplierFigure(run, detail),
  )
}

function meshBlocks(subject: Subject, run: StoredRun): Block[] {
  const index = meshedLevels(run, lastDetail(subject, run)) - 1
  if (index < 0) return []
  const indicatorsAt = (level: number): Block[] => {
    const detail = subject.archive.getDetail(run.id, level)
    if (!skipsPeriods(detail)) return []
    const figure = indicatorFigure(run, run.levels[level], detail)
    return figures({ ...figure, id: `indicators-${level + 1}`, title: `${figure.title} at level ${level + 1}` })
  }
  const detail = subject.archive.getDetail(run.id, index)
  return [
    paragraph(
      `The meshes are those of level ${index + 1}, the last${index < run.levels.length - 1 ? ' that skipped periods' : ''}.`,
    ),
    ...figures(...meshFigures(run, detail)),
    ...(index > 0 ? indicatorsAt(index - 1) : []),
    ...indicatorsAt(index),
  ]
}

function convergenceBlocks(run: StoredRun, reference: Reference | null): Block[] {
  if (run.levels.length === 0) return []
  const value = reference?.value ?? null
  const overLevels = [
    convergenceFigure(run, value),
    convergenceFigure(run, value, 'cumulativeEffort'),
    balanceFigure(run),
    effectivityFigure(run, value),
  ]
  return [
    ...(reference ? referenceBlocks(reference, [run]) : []),
    ...tables(levelsTable(run, null), ...(value === null ? [] : [accuracyTable(run, value)])),
    ...(run.levels.length > 1 ? figures(...overLevels) : []),
  ]
}

function sensitivityBlocks(whole: StoredRun): Block[] {
  const labels = goalLabels([whole])
  return byGoal(whole).flatMap((run) => {
    const [figure, table] = [sensitivityFigure(run), sensitivityTable(run)]
    const id = goalId(figure.id, labels, labelOf(run))
    const title = labels.length > 1 ? `${figure.title} of ${labelOf(run)}` : figure.title
    return [...figures({ ...figure, id, title }), ...tables({ ...table, id, title })]
  })
}

export function runContents(subject: Subject, chosen: ChosenReference, view: ViewBlocks | null): Contents {
  const [run] = subject.runs
  const detail = solutionDetail(subject, run)
  const finished = run.hasPartial ? lastDetail(subject, run) : detail
  return {
    result: () => resultBlocks(run),
    solution: () => [
      ...(view?.overTime ?? (detail ? figures(slowFigure(run, detail)) : [])),
      ...(finished ? figures(adjointFigure(run, finished)) : []),
    ],
    orbit: () => [...(view?.atTime ?? []), ...(detail ? orbitBlocks(run, detail) : [])],
    meshes: () => meshBlocks(subject, run),
    convergence: () => convergenceBlocks(run, referenceOf(subject, run, chosen)),
    sensitivities: () => sensitivityBlocks(run),
  }
}
