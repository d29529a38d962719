/** Figures over the levels of one run. */
import type { Level, Run } from '../../solver/types.ts'
import { levelAccuracy } from '../analysis/effectivity.ts'
import { averages } from '../analysis/methods.ts'
import { NEUTRAL } from '../charts/palette.ts'
import { isNumber } from '../format.ts'
import { PART_COLOURS } from './meshes.ts'
import type { Axis, Figure, Point, Series } from './types.ts'

export type EffortMeasure = 'effort' | 'cumulativeEffort'
type Levels = Pick<Run, 'levels'>
type Measure = (level: Level) => number | null | undefined

const LARGE_RATIO = 5

export const LEVEL_AXIS: Axis = { label: 'level', whole: true }

export function effortAxis(measure: EffortMeasure): Axis {
  return { label: measure === 'effort' ? 'effort' : 'cumulative effort', log: true }
}

function magnitude(value: number | null | undefined): number | null {
  return value == null ? null : Math.abs(value)
}

/** Absolute values against a measure of effort, or against the level's number. */
export function overLevels(levels: Level[], against: EffortMeasure | 'level', measure: Measure): Point[] {
  return levels.map((level, i) =>
    against === 'level'
      ? { x: i + 1, y: magnitude(measure(level)) }
      : { x: level[against], y: magnitude(measure(level)), note: `level ${i + 1}` },
  )
}

function drawn(series: Omit<Series, 'style'>[]): Series[] {
  return series.filter(({ points }) => points.some(({ y }) => y)).map((one) => ({ ...one, style: 'line-points' }))
}

/**
 * An error of order 2q in both steps falls as effort^−q when both are refined, since effort goes as 1/(Kk), and
 * as effort^−2q when only one is.
 */
export function slopeGuides(levels: Level[]): number[] {
  const [before, last] = levels.slice(-2)
  // No slope is to be expected between levels of different degrees, nor of blocks, which no level keeps.
  const refined = last && last.method !== 'envelope' && before.degree === last.degree && before.effort < last.effort
  return refined ? [-last.degree, -2 * last.degree] : []
}

export function convergenceFigure(
  { levels }: Levels,
  reference: number | null,
  measure: EffortMeasure = 'effort',
): Figure {
  const over = (value: Measure): Point[] => overLevels(levels, measure, value)
  const x = effortAxis(measure)
  const truth = reference === null ? '' : ' True errors are differences from the reference, and no better than it.'
  return {
    id: measure === 'effort' ? 'error-effort' : 'error-cumulative-effort',
    title: `Error against ${x.label}`,
    caption: `The estimate is of the error in each level's value; the indicators are those of its macro and micro parts. The bar is for the value after correction by the estimate.${truth}`,
    x,
    y: { label: 'error in the goal', log: true },
    series: drawn([
      { label: '|estimate|', colour: 0, points: over(({ estimate }) => estimate?.total) },
      { label: 'Σ|indicators|', colour: 5, variant: 1, points: over(({ estimate }) => estimate?.absolute) },
      { label: 'error bar', colour: NEUTRAL, variant: 2, points: over(({ errorBar }) => errorBar) },
      { label: '|true error|', colour: 1, variant: 1, points: over((level) => levelAccuracy(level, reference).error) },
      {
        label: '|true error|, corrected',
        colour: 2,
        variant: 3,
        points: over((level) => levelAccuracy(level, reference).correctedError),
      },
    ]),
    slopes: slopeGuides(levels),
  }
}

export function effectivityFigure({ levels }: Levels, reference: number | null): Figure {
  const index = (key: 'effectivity' | 'indicatorIndex'): Point[] =>
    levels.map((level, i) => ({ x: i + 1, y: levelAccuracy(level, reference)[key] }))
  const ratios = [...index('effectivity'), ...index('indicatorIndex')].map(({ y }) => y).filter(isNumber)
  // One large ratio would flatten the others, but an estimate of the wrong sign must not vanish.
  const log = Math.max(...ratios) > LARGE_RATIO && Math.min(...ratios) > 0
  return {
    id: 'effectivity',
    title: 'Effectivity',
    caption:
      'The estimate over the true error, and the sum of absolute indicators over it. Both lose their meaning once the error is as small as that of the reference.',
    x: LEVEL_AXIS,
    y: { label: 'ratio to the true error', include: [0], log },
    series: drawn([
      { label: 'effectivity index', colour: 0, points: index('effectivity') },
      { label: 'indicator index', colour: 1, variant: 1, points: index('indicatorIndex') },
    ]),
    marks: [{ axis: 'y', value: 1, label: '' }],
  }
}

export function balanceFigure({ levels }: Levels): Figure {
  return {
    id: 'balance',
    title: 'Balance of the error',
    caption: `The parts of the estimate at each level. Refinement brings the macro and micro parts down together${levels.some(averages) ? '; it cannot change the averaging part' : ''}.`,
    x: LEVEL_AXIS,
    y: { label: '|part of the estimate|', log: true },
    series: drawn(
      (['macro', 'micro', 'averaging'] as const).map((part, variant) => ({
        label: part,
        colour: PART_COLOURS[part],
        variant,
        points: overLevels(levels, 'level', ({ estimate }) => estimate?.[part]),
      })),
    ),
  }
}
