/** The paper's figures 4 to 10, from refined meshes. */
import type { Level } from '../../solver/types.ts'
import { levelAccuracy, ratio } from '../analysis/effectivity.ts'
import { effortAxis, LEVEL_AXIS, overLevels, type EffortMeasure } from '../figures/convergence.ts'
import { indicatorFigure, PART_COLOURS } from '../figures/meshes.ts'
import { slowFigure } from '../figures/solution.ts'
import type { Figure, Mark, Series } from '../figures/types.ts'
import { referenceOf, variantLabel, type PaperRuns, type Problem, type Variant } from './experiments.ts'
import { paperEstimates } from './measures.ts'
import { numbered } from './uniform-figures.ts'

const ORDINALS: Record<Problem, string> = { resonance: 'first', sigmoid: 'second' }
const HEADROOM = 1.05
const EXACT: Mark[] = [{ axis: 'y', value: 1, label: '' }]

const REFINEMENTS: { variant: Variant; label: string }[] = [
  { variant: 'adaptive', label: 'adaptive' },
  { variant: 'adaptive, local weights', label: 'adaptive, local weights' },
  { variant: 'uniform', label: 'uniform' },
]

function levelsOf(runs: PaperRuns, problem: Problem, variant: Variant): Level[] {
  return runs.run(variantLabel(problem, variant))?.levels ?? []
}

/** The indicators of a level, counted from 1, and of the next, each with the thresholds of both. */
function refinementFigures(runs: PaperRuns, problem: Problem, number: number, level: number): Figure[] {
  const run = runs.run(variantLabel(problem, 'adaptive'))
  if (!run || run.levels.length <= level) return []
  const marks = [level, level + 1].flatMap((n): Mark[] => {
    const value = run.levels[n - 1].threshold
    return value === null ? [] : [{ axis: 'y', value, label: `threshold ${n}`, tone: n === level ? 'strong' : 'faint' }]
  })
  const details = [level, level + 1].map((n) => runs.detail(run, n - 1))
  const tallest = Math.max(
    ...details.flatMap(({ steps }) => steps.map(({ macro, micro }) => Math.abs(macro) + Math.abs(micro))),
  )
  return details.map((detail, i) => {
    const figure = indicatorFigure(run, run.levels[level + i - 1], detail)
    const caption = `The ${ORDINALS[problem]} problem ${i === 0 ? 'before' : 'after'} refinement ${level}. Symbols show the marked steps; the two steps of a patch are split together.`
    const y = { ...figure.y, include: [0, HEADROOM * tallest] }
    return numbered(`${number}${'ab'[i]}`, `Indicators at level ${level + i}`, { ...figure, caption, marks, y })
  })
}

function indexFigure(runs: PaperRuns, number: string, index: 'effectivity' | 'indicator'): Figure {
  const reference = referenceOf(runs, 'resonance')
  const measure = (level: Level): number | null | undefined =>
    index === 'effectivity'
      ? paperEstimates(level, reference)?.effectivity
      : levelAccuracy(level, reference).indicatorIndex
  const numerator =
    index === 'effectivity' ? 'The estimate of the discretisation error' : 'The sum of absolute indicators'
  return numbered(number, index === 'effectivity' ? 'Effectivity of the estimate' : 'Effectivity of the indicators', {
    caption: `${numerator} over the true error, on the adapted meshes of the first problem.`,
    x: LEVEL_AXIS,
    y: { label: `${index} index`, include: [0] },
    series: REFINEMENTS.slice(0, 2).map(({ variant }, i) => ({
      label: i === 0 ? 'patch weights' : 'local weights',
      style: 'line-points',
      colour: i,
      variant: i,
      points: levelsOf(runs, 'resonance', variant).map((level, n) => ({ x: n + 1, y: measure(level) ?? null })),
    })),
    marks: EXACT,
  })
}

function partFigures(runs: PaperRuns, problem: Problem, numbers: [string, string]): Figure[] {
  const run = runs.run(variantLabel(problem, 'adaptive'))
  if (!run) return []
  const steps = run.levels.map((_, level) => runs.detail(run, level).steps)
  const lines = (value: (indicators: number[]) => number | null): Series[] =>
    (['macro', 'micro'] as const).map((part, variant) => ({
      label: part === 'macro' ? 'η_EG' : 'η_EF',
      style: 'line-points',
      colour: PART_COLOURS[part],
      variant,
      points: steps.map((ofLevel, n) => ({ x: n + 1, y: value(ofLevel.map((step) => step[part])) })),
    }))
  const net = (indicators: number[]): number => Math.abs(indicators.reduce((sum, value) => sum + value, 0))
  const uncancelled = (indicators: number[]): number => net(indicators.map(Math.abs))
  return [
    numbered(numbers[0], 'Balance of macro and micro errors', {
      caption: `Both parts of the estimate on the adapted meshes of the ${ORDINALS[problem]} problem.`,
      x: LEVEL_AXIS,
      y: { label: '|part of the estimate|', log: true },
      series: lines(net),
    }),
    numbered(numbers[1], 'Effectivity of the partial indicators', {
      caption: `For each part, the sum of its absolute indicators over its absolute value, in the ${ORDINALS[problem]} problem. It is 1 where no signs cancel.`,
      x: LEVEL_AXIS,
      y: { label: 'Σ|indicator| / |Σ indicator|', log: true },
      series: lines((indicators) => ratio(uncancelled(indicators), net(indicators))),
      marks: EXACT,
    }),
  ]
}

function effortFigures(runs: PaperRuns, problem: Problem, number: number): Figure[] {
  const reference = referenceOf(runs, problem)
  return (['effort', 'cumulativeEffort'] as EffortMeasure[]).map((measure, i) =>
    numbered(`${number}${'ab'[i]}`, `Error against ${effortAxis(measure).label}`, {
      caption: `Uniform and adaptive refinement of the ${ORDINALS[problem]} problem. A dip is an error that changes its sign.`,
      x: effortAxis(measure),
      y: { label: '|error|', log: true },
      series: REFINEMENTS.map(({ variant, label }, colour) => ({
        label,
        style: 'line-points',
        colour,
        variant: colour,
        points: overLevels(levelsOf(runs, problem, variant), measure, (level) => levelAccuracy(level, reference).error),
      })),
      slopes: [-1],
    }),
  )
}

function solutionFigure(runs: PaperRuns, problem: Problem, number: string): Figure[] {
  const run = runs.run(variantLabel(problem, 'uniform'))
  if (!run?.levels.length) return []
  const figure = slowFigure(run, runs.detail(run, run.levels.length - 1))
  return [
    numbered(number, `Solution of the ${ORDINALS[problem]} problem`, {
      ...figure,
      caption: 'The averaged slow state on the finest uniform mesh.',
    }),
  ]
}

export function adaptiveFigures(runs: PaperRuns): Figure[] {
  return [
    ...refinementFigures(runs, 'resonance', 4, 6),
    indexFigure(runs, '5a', 'effectivity'),
    indexFigure(runs, '5b', 'indicator'),
    ...partFigures(runs, 'resonance', ['5c', '5d']),
    ...effortFigures(runs, 'resonance', 6),
    ...solutionFigure(runs, 'resonance', '7a'),
    ...solutionFigure(runs, 'sigmoid', '7b'),
    ...refinementFigures(runs, 'sigmoid', 8, 3),
    ...partFigures(runs, 'sigmoid', ['9a', '9b']),
    ...effortFigures(runs, 'sigmoid', 10),
  ]
}
