/** Figures of one level's macro steps: their sizes and their indicators. */
import type { Level, LevelDetail, StepRecord } from '../../solver/types.ts'
import { courseText } from '../analysis/methods.ts'
import { NEUTRAL } from '../charts/palette.ts'
import { diagnosticMarks, TIME_AXIS, type RunContext } from './solution.ts'
import type { Figure, Mark, Point, Series } from './types.ts'

/** The parts of the error keep these places of the palette in every figure. */
export const PART_COLOURS = { macro: 0, micro: 1, averaging: 2, rounding: 3 }

/** A step this short, as a share of the period, only parts two events that coincide. It would squash a logarithmic axis. */
const SLIVER = 1e-12

export function perStep(steps: StepRecord[], value: (step: StepRecord) => number): Point[] {
  return steps.map((step) => ({ x: (step.start + step.end) / 2, y: value(step), span: [step.start, step.end] }))
}

export function macroStepSize({ start, end }: StepRecord): number {
  return end - start
}

/** A stretch of single periods is made of steps of one period. */
export function strideOf(step: StepRecord, period: number): number {
  return step.kind === 'periods' ? period : macroStepSize(step)
}

export function meanMicroStep({ microNodes }: StepRecord): number {
  return (microNodes[microNodes.length - 1] - microNodes[0]) / (microNodes.length - 1)
}

function microStepSizes({ microNodes }: StepRecord): number[] {
  return microNodes
    .slice(1)
    .map((node, i) => node - microNodes[i])
    .filter((size) => size > SLIVER * microNodes.at(-1)!)
}

function blockFigure(run: RunContext, steps: StepRecord[], period: number): Figure {
  const label = 'periods in a step'
  const singles = steps.filter(({ kind }) => kind === 'periods')
  return {
    id: 'macro-mesh',
    title: 'Macro mesh',
    caption: courseText(steps, period),
    x: TIME_AXIS,
    y: { label, log: true },
    series: [
      {
        label,
        style: 'steps',
        colour: PART_COLOURS.macro,
        points: perStep(steps, (step) => Math.round(strideOf(step, period) / period)),
      },
      { label: 'marched one by one', style: 'points', colour: PART_COLOURS.micro, points: perStep(singles, () => 1) },
    ],
    marks: diagnosticMarks(run),
  }
}

/** For a level with no block, which has one micro mesh to show and no macro mesh. */
function periodMeshFigure({ model }: RunContext, { microNodes }: StepRecord): Figure {
  const label = 'micro step k'
  const points = microNodes
    .slice(1)
    .map((to, i): Point => ({ x: (microNodes[i] + to) / 2, y: to - microNodes[i], span: [microNodes[i], to] }))
    .filter(({ y }) => Number(y) > SLIVER * microNodes.at(-1)!)
  const periodic = model?.periodSource !== 'none'
  return {
    id: 'micro-mesh',
    title: 'Micro mesh',
    caption: periodic
      ? 'Every period was marched, each with steps of its own. These are the steps of one near the middle of the run.'
      : 'The model has no period. These are the steps over the whole horizon.',
    x: periodic ? { label: 'time within the period', include: [0] } : TIME_AXIS,
    y: { label, log: true },
    series: [{ label, style: 'steps', colour: PART_COLOURS.micro, points }],
  }
}

/** Whether a level has macro steps, as opposed to marching every period. */
export function skipsPeriods({ steps }: LevelDetail): boolean {
  return steps.some(({ kind }) => kind !== 'periods')
}

export function meshFigures(run: RunContext, detail: LevelDetail): Figure[] {
  if (skipsPeriods(detail)) return [macroMeshFigure(run, detail), microMeshFigure(run, detail)]
  return detail.steps.map((step) => periodMeshFigure(run, step))
}

function macroMeshFigure(run: RunContext, { steps }: LevelDetail): Figure {
  if (run.model && steps.some(({ kind }) => kind)) return blockFigure(run, steps, run.model.period)
  const label = 'macro step K'
  return {
    id: 'macro-mesh',
    title: 'Macro mesh',
    caption: 'The length of each step over the horizon.',
    x: TIME_AXIS,
    y: { label, log: true },
    series: [{ label, style: 'steps', colour: PART_COLOURS.macro, points: perStep(steps, macroStepSize) }],
    marks: diagnosticMarks(run),
  }
}

function microMeshFigure(run: RunContext, { steps }: LevelDetail): Figure {
  const label = 'micro step k'
  const line = (name: string, variant: number, value: (step: StepRecord) => number): Series => ({
    label: name,
    style: 'steps',
    colour: PART_COLOURS.micro,
    variant,
    points: perStep(steps, value),
  })
  const shortest = (step: StepRecord): number => microStepSizes(step).reduce((a, b) => Math.min(a, b), Infinity)
  const longest = (step: StepRecord): number => microStepSizes(step).reduce((a, b) => Math.max(a, b), 0)
  const graded = steps.some((step) => longest(step) > 1.01 * shortest(step))
  return {
    id: 'micro-mesh',
    title: 'Micro mesh',
    caption: 'The length of the steps within a period, for each macro step.',
    x: TIME_AXIS,
    y: { label, log: true },
    series: graded
      ? [line('longest', 1, longest), line('mean', 0, meanMicroStep), line('shortest', 2, shortest)]
      : [line(label, 0, meanMicroStep)],
    marks: diagnosticMarks(run),
  }
}

const MARKED = [
  { marked: 'macro', label: 'K refined', variant: 0 },
  { marked: 'micro', label: 'k refined', variant: 2 },
  { marked: 'both', label: 'both refined', variant: 3 },
]

function thresholdMarks({ threshold }: Pick<Level, 'threshold'>, label = 'threshold'): Mark[] {
  return threshold === null ? [] : [{ axis: 'y', value: threshold, label, tone: 'strong' }]
}

export function indicatorFigure(run: RunContext, level: Pick<Level, 'threshold'>, { steps }: LevelDetail): Figure {
  const columns = (['macro', 'micro'] as const).map((part): Series => ({
    label: part,
    style: 'columns',
    colour: PART_COLOURS[part],
    points: perStep(steps, (step) => Math.abs(step[part])),
  }))
  const markers = MARKED.map(({ marked, label, variant }): Series => ({
    label,
    style: 'points',
    colour: NEUTRAL,
    variant,
    points: perStep(
      steps.filter((step) => step.marked === marked),
      ({ macro, micro }) => Math.abs(macro) + Math.abs(micro),
    ),
  })).filter(({ points }) => points.length > 0)
  return {
    id: 'indicators',
    title: 'Error indicators',
    caption: `Each macro step's share of the error in ${run.model?.goal.text ?? 'the goal'}, as absolute values, stacked.${markers.length > 0 ? ' Symbols show the steps marked for refinement.' : ''}`,
    x: TIME_AXIS,
    y: { label: '|indicator|', include: [0] },
    series: [...columns, ...markers],
    marks: [...thresholdMarks(level), ...diagnosticMarks(run)],
  }
}
