import { mkdirSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname } from 'node:path'
import { Chart } from 'chart.js'
import { Canvas, type CanvasRenderingContext2D, FontLibrary } from 'skia-canvas'
import { CHART_PARTS, toChartConfig } from '../src/shared/charts/config.ts'
import { PALETTES } from '../src/shared/charts/palette.ts'
import type { Figure, Point, Series } from '../src/shared/figures/types.ts'
import { errorOf, type Example } from './examples.ts'
import { count } from './markdown.ts'
import { frontier, type Sample } from './samples.ts'

export interface Panel {
  example: Example
  published: boolean
  periods: number
  /** Twoscale comes first. */
  curves: { solver: string; samples: Sample[] }[]
  /** Twoscale's runs again, each at the `rtol` that its bar met. */
  asked: Sample[]
}

const [COLUMNS, WIDTH, HEIGHT, TITLE, HEAD, INDENT] = [3, 400, 290, 52, 110, 62]
const FONT = 'DejaVu Sans'
const MARKERS = ['●', '■', '▲', '◆']
/** The place in the palette of Twoscale's second curve. */
const ASKED = 5
const CAPTION = [
  'Lower left is better. Each run of Twoscale is shown twice: at its true error, and at the rtol that its error bar met. The peers give no bar.',
  'Odeint and CVODE integrate every period in C++, each at its fastest setting. The upright line is the uncertainty of the reference value.',
]
const { text: TEXT, muted: MUTED, series: COLOURS, background: BACKGROUND } = PALETTES.light

const pointsOf = (samples: Sample[]): Point[] => samples.map(({ error, seconds }) => ({ x: error, y: seconds }))

/** Whole decades that hold the values. */
const decades = (values: number[]): number[] => [
  10 ** Math.floor(Math.log10(Math.min(...values))),
  10 ** Math.ceil(Math.log10(Math.max(...values))),
]

function figureOf({ example, curves, asked }: Panel, solvers: string[]): Figure {
  const frontiers = curves.map(({ solver, samples }): Series => {
    const place = solvers.indexOf(solver)
    return { label: solver, style: 'line-points', colour: place, variant: place, points: pointsOf(frontier(samples)) }
  })
  // A tighter bar can cost far more at much the same error, which a frontier would hide.
  const ours: Series = { ...frontiers[0], style: 'points', points: pointsOf(curves[0].samples) }
  const promised: Series = { label: 'rtol', style: 'line-points', colour: ASKED, points: pointsOf(asked) }
  const series = [promised, ...frontiers.slice(1), ours]
  return {
    id: example.name,
    title: example.name,
    caption: '',
    x: { label: 'relative error', log: true, include: [1e-11, 1e-3] },
    marks: [{ axis: 'x', value: errorOf(example, example.truth), label: 'reference', tone: 'faint' }],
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
  const entries = solvers.map((solver, place) => [`${MARKERS[place]} ${solver}`, COLOURS[place]])
  entries.splice(1, 0, [`${MARKERS[0]} Twoscale, at its rtol`, COLOURS[ASKED]])
  for (const [text, colour] of entries) left = write(context, text, 16, colour, left + 28, 38)
  CAPTION.forEach((line, i) => write(context, line, 14, MUTED, INDENT, 68 + 20 * i))
}

function remarkOn({ example: { shortening }, curves }: Panel): string {
  if (shortening > 1) return `Odeint and CVODE: scaled up from 1/${count(shortening)} as many`
  const absent = curves.slice(1).filter(({ samples }) => samples.length === 0)
  return absent.map(({ solver }) => `${solver} did not reach 1e-3`).join(', ')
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
