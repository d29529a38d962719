import { mkdirSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname } from 'node:path'
import { Chart } from 'chart.js'
import { Canvas, type CanvasRenderingContext2D, FontLibrary } from 'skia-canvas'
import { CHART_PARTS, toChartConfig } from '../src/shared/charts/config.ts'
import { PALETTES } from '../src/shared/charts/palette.ts'
import type { Figure, Point, Series } from '../src/shared/figures/types.ts'
import type { Example } from './examples.ts'
import { count } from './markdown.ts'
import { LIMITS } from './peers/search.ts'
import { frontier, type Sample } from './samples.ts'

export interface Panel {
  example: Example
  published: boolean
  periods: number
  /** Twoscale comes first. */
  curves: { solver: string; samples: Sample[] }[]
}

const [COLUMNS, WIDTH, HEIGHT, TITLE, HEAD, INDENT] = [3, 400, 290, 52, 110, 62]
const FONT = 'DejaVu Sans'
const MARKERS = ['●', '■', '▲', '◆']
const CAPTION = [
  'Lower left is better. Only Twoscale’s time includes an error bar; its points are the targets from 1e-3 down, a decade apart.',
  'Odeint and CVODE integrate every period in C++, each at its fastest setting. No error is shown below that of the reference.',
]
const { text: TEXT, muted: MUTED, series: COLOURS, background: BACKGROUND } = PALETTES.light

const pointsOf = (samples: Sample[]): Point[] => samples.map(({ error, seconds }) => ({ x: error, y: seconds }))

/** Whole decades that hold the values. */
const decades = (values: number[]): number[] => [
  10 ** Math.floor(Math.log10(Math.min(...values))),
  10 ** Math.ceil(Math.log10(Math.max(...values))),
]

function figureOf({ example, curves }: Panel, solvers: string[]): Figure {
  const frontiers = curves.map(({ solver, samples }): Series => {
    const place = solvers.indexOf(solver)
    return { label: solver, style: 'line-points', colour: place, variant: place, points: pointsOf(frontier(samples)) }
  })
  // A tighter bar can cost far more at much the same error, which a frontier would hide.
  const ours: Series = { ...frontiers[0], style: 'points', points: pointsOf(curves[0].samples) }
  const series = [...frontiers, ours]
  return {
    id: example.name,
    title: example.name,
    caption: '',
    x: { label: 'relative error achieved', log: true, include: [1e-11, 1e-3] },
    y: {
      label: 'seconds',
      log: true,
      include: decades(series.flatMap(({ points }) => points.map(({ y }) => Number(y)))),
    },
    series,
  }
}

function chartOf(figure: Figure): Canvas {
  const canvas = new Canvas(WIDTH, HEIGHT - TITLE)
  const config = toChartConfig(figure, 'light', { fontFamily: `'${FONT}'`, legend: false })
  const options = { ...config.options, responsive: false, devicePixelRatio: 1 }
  new Chart(canvas as unknown as HTMLCanvasElement, { ...config, options })
  return canvas
}

/** Returns where the text ends. */
function write(
  context: CanvasRenderingContext2D,
  text: string,
  size: number,
  colour: string,
  x: number,
  y: number,
): number {
  context.font = `${size}px '${FONT}'`
  context.fillStyle = colour
  context.fillText(text, x, y)
  return x + context.measureText(text).width
}

function drawKey(context: CanvasRenderingContext2D, solvers: string[]): void {
  let left = write(context, 'Time against error', 20, TEXT, INDENT, 38) + 20
  for (const [place, solver] of solvers.entries())
    left = write(context, `${MARKERS[place]} ${solver}`, 16, COLOURS[place], left + 28, 38)
  CAPTION.forEach((line, i) => write(context, line, 14, MUTED, INDENT, 68 + 20 * i))
}

function remarkOn({ example: { shortening }, curves }: Panel): string {
  if (shortening > 1) return `Odeint and CVODE scaled from 1/${count(shortening)} of them`
  const absent = curves.slice(1).filter(({ samples }) => samples.length === 0)
  return absent.map(({ solver }) => `${solver} takes over ${LIMITS.whole} s`).join(', ')
}

/** The key, and below it one chart a model. */
export async function drawPanels(panels: Panel[], solvers: string[], file: string): Promise<void> {
  Chart.register(...CHART_PARTS)
  FontLibrary.use(FONT, [createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf')])
  const sheet = new Canvas(COLUMNS * WIDTH + 20, HEAD + Math.ceil(panels.length / COLUMNS) * HEIGHT + 10)
  const context = sheet.getContext('2d')
  drawKey(context, solvers)
  panels.forEach((panel, place) => {
    const [left, top] = [WIDTH * (place % COLUMNS), HEAD + HEIGHT * Math.floor(place / COLUMNS)]
    const end = write(context, panel.example.name, 16, TEXT, left + INDENT, top + 28)
    write(
      context,
      `${panel.published ? 'published, ' : ''}${count(panel.periods)} periods`,
      13,
      TEXT,
      end + 12,
      top + 28,
    )
    write(context, remarkOn(panel), 12, MUTED, left + INDENT, top + 46)
    context.drawCanvas(chartOf(figureOf(panel, solvers)), left, top + TITLE, WIDTH, HEIGHT - TITLE)
  })
  mkdirSync(dirname(file), { recursive: true })
  await sheet.toFile(file, { density: 2, matte: BACKGROUND })
}
