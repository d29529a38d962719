/** Figures that overlay several runs, each in its own colour. */
import type { LevelDetail } from '../../solver/types.ts'
import { disagreements } from '../analysis/agreement.ts'
import { forGoal, goalId, goalLabels } from '../analysis/goals.ts'
import { briefLabels } from '../analysis/labels.ts'
import { levelAccuracy } from '../analysis/effectivity.ts'
import type { StoredRun } from '../records.ts'
import { COMMON_TIME } from '../view/view.ts'
import { runStyles } from './colours.ts'
import { effortAxis, overLevels, slopeGuides, type EffortMeasure } from './convergence.ts'
import { meanMicroStep, perStep, strideOf } from './meshes.ts'
import { alongPath, diagnosticMarks, TIME_AXIS } from './solution.ts'
import type { Figure, Mark, Point, Series, SeriesStyle } from './types.ts'

/** A run with its last level's detail, or with what it left when it failed. */
export interface ComparedRun {
  run: StoredRun
  detail: LevelDetail | null
}

function overlay(runs: StoredRun[], style: SeriesStyle, points: (run: StoredRun, index: number) => Point[]): Series[] {
  const labels = briefLabels(runs)
  const styles = runStyles(runs)
  return runs
    .map((run, i) => ({ label: labels[i], style, ...styles[i], points: points(run, i) }))
    .filter((series) => series.points.some(({ y }) => y !== null))
}

function runsOf(compared: ComparedRun[]): StoredRun[] {
  return compared.map(({ run }) => run)
}

/** Lines over time. Their `points` and `marks` are in model time. */
function overTime(
  runs: StoredRun[],
  style: SeriesStyle,
  points: (run: StoredRun, index: number) => Point[],
  marks: (run: StoredRun) => Mark[] = () => [],
): Pick<Figure, 'x' | 'series' | 'marks'> {
  const lines = runs.map(points)
  const drawn = runs.filter((_, i) => lines[i].some(({ y }) => y !== null))
  const horizons = drawn.flatMap(({ model }) => model?.horizon ?? [])
  const relative = Math.max(...horizons) > COMMON_TIME * Math.min(...horizons)
  const place = ({ model }: StoredRun, time: number): number => time / (relative && model ? model.horizon : 1)
  return {
    x: relative ? { ...TIME_AXIS, label: 't / horizon' } : TIME_AXIS,
    series: overlay(runs, style, (run, i) =>
      lines[i].map(({ x, span, ...point }) => ({
        ...point,
        x: place(run, Number(x)),
        ...(span && { span: [place(run, span[0]), place(run, span[1])] }),
      })),
    ),
    marks: drawn.flatMap((run) => marks(run).map((mark) => ({ ...mark, value: place(run, mark.value) }))),
  }
}

/** The names of the slow states of any of the runs. */
export function slowStateNames(runs: StoredRun[]): string[] {
  return [...new Set(runs.flatMap(({ model }) => model?.slow ?? []))]
}

export function solutionOverlay(compared: ComparedRun[], state: string): Figure {
  const runs = runsOf(compared)
  const points = ({ model }: StoredRun, i: number): Point[] => {
    const index = model?.slow.indexOf(state) ?? -1
    return alongPath(compared[i].detail?.path ?? [], ({ slow }) => slow[index])
  }
  return {
    id: `solutions-${slowStateNames(runs).indexOf(state) + 1}`,
    title: `Solutions: ${state}`,
    caption: `The slow state ${state} on each run's last level. Runs that agree hide each other.`,
    y: { label: state },
    ...overTime(runs, 'line', points, diagnosticMarks),
  }
}

/** Each level's error bar or, given a reference for all the runs, its true error. */
export function convergenceOverlay(
  runs: StoredRun[],
  reference: number | null = null,
  measure: EffortMeasure = 'cumulativeEffort',
): Figure {
  const x = effortAxis(measure)
  return {
    id: 'convergence',
    title: 'Convergence',
    caption:
      reference === null
        ? 'The error bar at each level.'
        : "The distance of each level's uncorrected value from the reference.",
    x,
    y: { label: reference === null ? 'error bar' : '|true error|', log: true },
    series: overlay(runs, 'line-points', ({ levels }) =>
      overLevels(levels, measure, (level) =>
        reference === null ? level.errorBar : levelAccuracy(level, reference).error,
      ),
    ),
    slopes: [...new Set(runs.flatMap(({ levels }) => slopeGuides(levels).slice(0, 1)))].sort((a, b) => b - a),
  }
}

export function meshOverlay(compared: ComparedRun[], scale: 'macro' | 'micro'): Figure {
  const macro = scale === 'macro'
  const marched = compared.some(({ detail }) => detail?.steps.some(({ kind }) => kind === 'periods'))
  return {
    id: `${scale}-meshes`,
    title: macro ? 'Macro meshes' : 'Micro meshes',
    caption: `The ${macro ? 'length of each macro step' : 'mean step within a period'} on each run's last level.${macro && marched ? ' Where periods were marched one by one, that is a period.' : ''}`,
    y: { label: macro ? 'macro step K' : 'mean micro step k', log: true },
    ...overTime(runsOf(compared), 'steps', ({ model }, i) =>
      perStep(compared[i].detail?.steps ?? [], (step) => (macro ? strideOf(step, model!.period) : meanMicroStep(step))),
    ),
  }
}

/** Of the goal with that label, or else of each run's first. */
export function resultsFigure(whole: StoredRun[], goal?: string): Figure {
  const runs = whole.map((run) => forGoal(run, goal))
  const goals = goalLabels(runs)
  const flagged = new Set(disagreements(runs).flatMap(({ first, second }) => [first, second]))
  const results = overlay(runs, 'points', ({ id, result, errorBar }, i) => [
    {
      x: i + 1,
      y: result,
      error: errorBar ?? undefined,
      run: id,
      ...(flagged.has(i) && { note: 'disagrees with another run' }),
    },
  ]).map((series) => ({ ...series, label: `${series.points[0].x}: ${series.label}` }))
  const crosses = [...flagged].map((i) => ({ x: i + 1, y: runs[i].result, run: runs[i].id }))
  return {
    id: goalId('results', goalLabels(whole), goal),
    title: goal === undefined ? 'Results' : `Results: ${goal}`,
    caption: 'Each result with its error bar, which may be smaller than its dot.',
    x: { label: 'run', categories: runs.map((_, i) => i + 1) },
    y: { label: goals.length === 1 ? goals[0] : 'goal' },
    series:
      crosses.length > 0
        ? [...results, { label: 'disagree beyond their bars', style: 'crosses', colour: 0, points: crosses }]
        : results,
  }
}
