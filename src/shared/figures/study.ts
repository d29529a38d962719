/** Figures of a sweep. Every point carries its run's id. */
import { forGoal, goalLabels } from '../analysis/goals.ts'
import { axisName, linesAlong, type OrderSeries } from '../analysis/orders.ts'
import { settingText } from '../analysis/settings.ts'
import type { StepOption } from '../analysis/steps.ts'
import { formatBar, isNumber, typeset } from '../format.ts'
import {
  isActive,
  isSuccess,
  type Axis as StudyAxis,
  type AxisValue,
  type RunRow,
  type Study,
  type StudyPoint,
} from '../records.ts'
import { orderedStyle } from './colours.ts'
import type { Axis, Figure, Point, Series } from './types.ts'

/** The value of each axis that is to be held fixed, by the axis' place. */
export type FixedValues = (AxisValue | undefined)[]

export const STEP_LABELS: Record<StepOption, string> = { macroStep: 'macro step K', microStep: 'micro step k' }

/** Why a run has no result that meets its target. */
export function causeOf({ status, diagnostics }: Pick<RunRow, 'status' | 'diagnostics'>): {
  code: string
  message: string
} {
  const cause = diagnostics.find(({ severity }) => severity === 'error') ?? diagnostics.at(-1)
  return cause ?? { code: status, message: `The run was ${status}.` }
}

export function hasFailed(point: StudyPoint): point is StudyPoint & { run: RunRow } {
  return point.run !== null && !isSuccess(point.run.status) && !isActive(point.run.status)
}

/** `converged`, or a status with its cause, as in `failed: blow-up`. */
export function outcomeOf(run: Pick<RunRow, 'status' | 'diagnostics'>): string {
  const { code } = causeOf(run)
  return isSuccess(run.status) || isActive(run.status) || code === run.status ? run.status : `${run.status}: ${code}`
}

/** One series of crosses for each cause. A cause has the same cross in all figures of a study. */
function failures(study: Study, points: StudyPoint[], place: (point: StudyPoint) => Pick<Point, 'x' | 'y'>): Series[] {
  const causes = new Set(study.points.filter(hasFailed).map(({ run }) => outcomeOf(run)))
  return [...causes]
    .map((label, variant): Series => ({
      label,
      style: 'crosses',
      colour: 0,
      variant,
      points: points
        .filter(hasFailed)
        .filter(({ run }) => outcomeOf(run) === label)
        .map((point) => ({
          ...place(point),
          run: point.run.id,
          note: `${point.label}: ${causeOf(point.run).message}`,
        })),
    }))
    .filter((series) => series.points.length > 0)
}

export function runsOfStudy({ points }: Study): RunRow[] {
  return points.flatMap(({ run }) => run ?? [])
}

/** The figures of a study are of its runs' first goal. This makes the goal of that label the only one. */
export function studyForGoal(study: Study, label?: string): Study {
  return { ...study, points: study.points.map((point) => ({ ...point, run: point.run && forGoal(point.run, label) })) }
}

function goalLabel(study: Study): string {
  const runs = runsOfStudy(study)
  // Only a run that has ended knows its goals' names.
  return goalLabels([...runs.filter(({ goals }) => goals), ...runs]).at(0) ?? 'goal'
}

function axisLabel(axis: StudyAxis): string {
  return axis.kind === 'option' && Object.hasOwn(STEP_LABELS, axis.name)
    ? STEP_LABELS[axis.name as StepOption]
    : axisName(axis)
}

function ascending(values: AxisValue[]): AxisValue[] {
  const distinct = [...new Set(values)]
  return distinct.every(isNumber) ? distinct.sort((a, b) => a - b) : distinct
}

/** Whether values are spread more evenly by their ratios than by their differences. */
function suitsLogarithms(values: number[]): boolean {
  const [first, middle, last] = [0, values.length >> 1, values.length - 1].map((i) => values[i])
  if (values.length < 3) return first > 0 && last >= 100 * first
  const centre = values.length % 2 === 1 ? middle : Math.sqrt(middle * values[(values.length >> 1) - 1])
  return (
    first > 0 && last >= 4 * first && Math.abs(centre - Math.sqrt(first * last)) < Math.abs(centre - (first + last) / 2)
  )
}

function scaleOf(axis: StudyAxis): Axis {
  const values = ascending(axis.values)
  if (!values.every(isNumber)) return { label: axisLabel(axis), categories: values }
  return { label: axisLabel(axis), log: axis.log || suitsLogarithms(values), whole: values.every(Number.isInteger) }
}

function select({ points }: Study, fixed: FixedValues): StudyPoint[] {
  return points.filter(({ values }) => values.every((value, i) => fixed[i] === undefined || fixed[i] === value))
}

function resultOf({ run }: StudyPoint): number | null {
  return run && !isActive(run.status) ? run.result : null
}

/** The goal against one axis, with a line for each combination of the axes that are not fixed. */
export function sweepFigure(study: Study, axis = 0, fixed: FixedValues = []): Figure {
  const points = select(
    study,
    fixed.map((value, i) => (i === axis ? undefined : value)),
  )
  const x = scaleOf(study.axes[axis])
  const order = ascending(study.axes[axis].values)
  const lines = [...linesAlong(study, axis, points)]
  const goal = goalLabel(study)
  const series = lines.map(([label, line], n): Series => ({
    label: label || goal,
    style: x.categories ? 'points' : 'line-points',
    variant: n,
    ...orderedStyle(n, lines.length),
    points: line
      .toSorted((a, b) => order.indexOf(a.values[axis]) - order.indexOf(b.values[axis]))
      .map((point) => ({
        x: point.values[axis],
        y: resultOf(point),
        error: point.run?.errorBar ?? undefined,
        run: point.run?.id,
      })),
  }))
  const crosses = (withResult: boolean): Series[] =>
    failures(
      study,
      points.filter((point) => (resultOf(point) !== null) === withResult),
      (point) => ({ x: point.values[axis], y: resultOf(point) }),
    )
  return {
    id: `sweep-${axis + 1}`,
    title: `${goal} against ${x.label}`,
    caption: `Each result has its error bar, which may be smaller than its dot.${points.some(hasFailed) ? ' Crosses are runs that missed their target; those without a result are at the foot.' : ''}`,
    x,
    y: { label: goal },
    series: [...series, ...crosses(true), ...crosses(false)],
  }
}

/** The goal against two axes. Any other axis is held at its `fixed` value, or else at its first. */
export function heatMapFigure(study: Study, across = 0, up = 1, fixed: FixedValues = []): Figure {
  const held = study.axes.map(({ values }, i) => (i === across || i === up ? undefined : (fixed[i] ?? values[0])))
  const points = select(study, held)
  const [x, y] = [across, up].map((i) => ({
    label: axisLabel(study.axes[i]),
    categories: ascending(study.axes[i].values),
  }))
  const place = ({ values }: StudyPoint): Pick<Point, 'x' | 'y'> => ({ x: values[across], y: values[up] })
  const goal = goalLabel(study)
  const cells = points.flatMap((point) => {
    const { run } = point
    // A colour cannot show a wide bar, so a result that missed its target gets only its cross.
    if (!run || !isSuccess(run.status) || run.result === null) return []
    return [{ ...place(point), value: run.result, error: run.errorBar ?? undefined, run: run.id }]
  })
  const widest = cells.reduce((bar, { error = 0 }) => Math.max(bar, error), 0)
  const bars = widest > 0 ? ` The widest error bar is ${typeset(formatBar(widest))}.` : ''
  const where = held.flatMap((value, i) =>
    value === undefined ? [] : [`${axisName(study.axes[i])} = ${settingText(value)}`],
  )
  return {
    id: `heat-map-${across + 1}-${up + 1}`,
    title: `${goal} against ${x.label} and ${y.label}`,
    caption: `One cell for each run${where.length > 0 ? `, at ${where.join(', ')}` : ''}.${bars}${points.some(hasFailed) ? ' Crosses are runs that missed their target.' : ''}`,
    x,
    y,
    valueLabel: goal,
    series: [
      { label: goal, style: 'cells', colour: 0, unlisted: true, points: cells },
      ...failures(study, points, place),
    ],
  }
}

/** Each line's distance from its own limit, against one of the steps. */
export function orderFigure(series: OrderSeries[], option: StepOption): Figure {
  const lines = series.flatMap(({ extrapolation, ...line }) =>
    line.option === option && extrapolation ? [{ ...line, ...extrapolation }] : [],
  )
  const y = { label: '|value − limit|', log: true }
  return {
    id: option === 'macroStep' ? 'order-macro' : 'order-micro',
    title: `Convergence in the ${STEP_LABELS[option]}`,
    caption:
      'The distance of each uncorrected value from the limit extrapolated along its line. The slope is the order.',
    x: { label: STEP_LABELS[option], log: true },
    y,
    series: lines.map(({ label, rows, limit }, n) => ({
      label: label || y.label,
      style: 'line-points',
      variant: n,
      ...orderedStyle(n, lines.length),
      points: rows.map(({ step, value, runId }) => ({ x: step, y: Math.abs(value - limit), run: runId })),
    })),
    slopes: [...new Set(lines.map(({ order }) => Math.max(1, Math.round(order))))].sort((a, b) => a - b),
  }
}
