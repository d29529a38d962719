/** The paper's figures 1 to 3, from the first problem on uniform meshes. */
import type { LevelDetail, PathPoint } from '../../solver/types.ts'
import { NEUTRAL } from '../charts/palette.ts'
import { perStep } from '../figures/meshes.ts'
import { TIME_AXIS } from '../figures/solution.ts'
import { STEP_LABELS } from '../figures/study.ts'
import type { StepOption } from '../analysis/steps.ts'
import type { Figure, Point, Series } from '../figures/types.ts'
import { formatCount } from '../format.ts'
import { gridLabel, MACRO_STEPS, MICRO_STEPS, type PaperRuns } from './experiments.ts'
import { gridRows, type Estimates, type GridRow } from './measures.ts'

/** A figure of the paper, known by its number there. */
export function numbered(number: string, title: string, figure: Omit<Figure, 'id' | 'title'>): Figure {
  return { ...figure, id: `paper-figure-${number}`, title: `${title} (the paper's figure ${number})` }
}

type Node = { x: number; y: number }

const PATCH_SAMPLES = 16

/** The polynomial through the nodes, sampled from `from` to `to` and followed by a gap. */
function interpolant(nodes: Node[], from: number, to: number): Point[] {
  const basis = (node: Node, x: number): number =>
    nodes.reduce((product, other) => (other === node ? product : (product * (x - other.x)) / (node.x - other.x)), 1)
  const places = Array.from({ length: PATCH_SAMPLES + 1 }, (_, i) => from + ((to - from) * i) / PATCH_SAMPLES)
  return [
    ...places.map((x) => ({ x, y: nodes.reduce((sum, node) => sum + node.y * basis(node, x), 0) })),
    { x: to, y: null },
  ]
}

/** The adjoint in the middle of a step, between the nearest points of the path. */
function adjointAt(path: PathPoint[], time: number): number {
  const after = Math.max(
    1,
    path.findIndex((point) => point.time >= time),
  )
  const [left, right] = [path[after - 1], path[after]]
  const share = (time - left.time) / (right.time - left.time)
  return (1 - share) * (left.adjoint?.[0] ?? NaN) + share * (right.adjoint?.[0] ?? NaN)
}

function reconstructionFigures({ path, steps }: LevelDetail): Figure[] {
  const nodes = path.filter(({ node }) => node).map(({ time, slow }) => ({ x: time, y: slow[0] }))
  const constants = perStep(steps, ({ start, end }) => adjointAt(path, (start + end) / 2))
  const patches = (pick: (first: number) => Node[]): Point[] =>
    steps.flatMap((step, n) => (n % 2 === 0 ? interpolant(pick(n), step.start, steps[n + 1].end) : []))
  const pair = (
    label: string,
    discrete: Pick<Series, 'style' | 'points'>,
    points: Point[],
  ): Pick<Figure, 'x' | 'y' | 'series'> => ({
    x: TIME_AXIS,
    y: { label },
    series: [
      { label: 'discrete', colour: 0, ...discrete },
      { label: 'reconstructed', style: 'line', colour: 1, variant: 1, points },
    ],
  })
  return [
    numbered('1a', 'Reconstruction of the solution', {
      caption:
        'Each pair of linear steps is read as one parabola. The paper has a sketch; this is the first problem on its coarsest mesh.',
      ...pair(
        'Y',
        { style: 'line-points', points: nodes },
        patches((n) => nodes.slice(n, n + 3)),
      ),
    }),
    numbered('1b', 'Reconstruction of the adjoint', {
      caption: 'Each pair of constant steps is read as one straight line, on the same mesh.',
      ...pair(
        'Z',
        { style: 'steps', points: constants },
        patches((n) => constants.slice(n, n + 2) as Node[]),
      ),
    }),
  ]
}

function along(rows: GridRow[], step: StepOption, key: keyof Estimates): Point[] {
  return rows.map((row) => ({ x: row[step], y: row.ours?.[key] ? Math.abs(row.ours[key]) : null, run: row.runId }))
}

function errorFigure(number: string, rows: GridRow[], step: StepOption): Figure {
  const [other, symbol, values] =
    step === 'microStep' ? (['macroStep', 'K', MACRO_STEPS] as const) : (['microStep', 'k', MICRO_STEPS] as const)
  return numbered(number, `Error against the ${STEP_LABELS[step]}`, {
    caption: `The first problem, with one line for each ${symbol}. The order is two as long as the other step does not dominate.`,
    x: { label: STEP_LABELS[step], log: true },
    y: { label: '|error|', log: true },
    series: values.map((value, colour) => ({
      label: `${symbol} = ${value < 1 ? value : formatCount(value)}`,
      style: 'line-points',
      colour,
      variant: colour,
      points: along(
        rows.filter((row) => row[other] === value),
        step,
        'error',
      ),
    })),
    slopes: [2],
  })
}

function partsFigure(number: string, rows: GridRow[], step: StepOption, held: string): Figure {
  return numbered(number, `Parts of the estimate at ${held}`, {
    caption: 'The first problem. The macro part η_EG follows K, and the micro part η_EF follows k.',
    x: { label: STEP_LABELS[step], log: true },
    y: { label: '|estimate|', log: true },
    series: [
      { label: 'η', style: 'line-points', colour: NEUTRAL, points: along(rows, step, 'estimate') },
      { label: 'η_EG', style: 'line-points', colour: 0, variant: 1, points: along(rows, step, 'macro') },
      { label: 'η_EF', style: 'line-points', colour: 1, variant: 2, points: along(rows, step, 'micro') },
    ],
    slopes: [2],
  })
}

export function uniformFigures(runs: PaperRuns): Figure[] {
  const rows = gridRows(runs)
  const coarsest = runs.run(gridLabel(MICRO_STEPS[MICRO_STEPS.length - 1], MACRO_STEPS[0]))
  return [
    ...(coarsest?.levels.length ? reconstructionFigures(runs.detail(coarsest, 0)) : []),
    errorFigure('2a', rows, 'microStep'),
    errorFigure('2b', rows, 'macroStep'),
    partsFigure(
      '3a',
      rows.filter(({ macroStep }) => macroStep === 50_000),
      'microStep',
      'K = 50,000',
    ),
    partsFigure(
      '3b',
      rows.filter(({ microStep }) => microStep === 0.00625),
      'macroStep',
      'k = 0.00625',
    ),
  ]
}
