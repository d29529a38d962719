import { mkdirSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname } from 'node:path'
import { Chart } from 'chart.js'
import { Canvas, type CanvasRenderingContext2D, FontLibrary } from 'skia-canvas'
import { CHART_PARTS, toChartConfig } from '../src/shared/charts/config.ts'
import { PALETTES } from '../src/shared/charts/palette.ts'
import type { Figure, Point, Series } from '../src/shared/figures/types.ts'
import type { Example } from './examples.ts'
import { frontier, type Sample } from './samples.ts'

export interface Panel {
  example: Example
  /** Twoscale comes first. A missing peer has no samples. */
  curves: { solver: string; samples: Sample[] | null }[]
}

const [COLUMNS, WIDTH, HEIGHT, TITLE] = [3, 400, 320, 28]
const FONT = 'DejaVu Sans'
const CAPTION = [
  'Lower left is better. Each peer is at its best settings.',
  'Twoscale is shown at every target that it meets, from',
  '1e-2 to 1e-8, and only its time includes an error bar.',
  'Odeint and CVODE integrate every period; their times',
  'are scaled from fewer periods where the title says so.',
  'Averaging in C++ takes explicit steps, also on stiff.',
  'No error is shown below the uncertainty of the truth.',
]

const pointsOf = (samples: Sample[]): Point[] =>
  samples.filter(({ error }) => error <= 1e-2).map(({ error, seconds }) => ({ x: error, y: seconds }))

function figureOf({ example, curves }: Panel): Figure {
  const frontiers = curves.map(({ solver, samples }, place): Series => {
    const points = pointsOf(frontier(samples ?? [], 1.2))
    return { label: solver, style: 'line-points', colour: place, variant: place, points }
  })
  // A tighter bar can cost far more at much the same error, which a frontier would hide.
  const ours: Series = { ...frontiers[0], style: 'points', points: pointsOf(curves[0].samples ?? []) }
  return {
    id: example.name,
    title: example.name,
    caption: '',
    x: { label: 'relative error achieved', log: true, include: [1e-11, 1e-2] },
    y: { label: 'seconds', log: true, include: [1e-5, 1000] },
    series: [...frontiers, ours],
  }
}

function chartOf(figure: Figure): Canvas {
  const canvas = new Canvas(WIDTH, HEIGHT - TITLE)
  const config = toChartConfig(figure, 'light', { fontFamily: `'${FONT}'`, legend: false })
  const options = { ...config.options, responsive: false, devicePixelRatio: 1 }
  new Chart(canvas as unknown as HTMLCanvasElement, { ...config, options })
  return canvas
}

function drawKey(context: CanvasRenderingContext2D, { curves }: Panel, left: number, top: number): void {
  context.font = `13px '${FONT}'`
  const markers = ['●', '■', '▲', '◆']
  curves.forEach(({ solver, samples }, place) => {
    context.fillStyle = PALETTES.light.series[place]
    context.fillText(`${markers[place]}  ${solver}${samples ? '' : ' (missing)'}`, left, top + 22 * place)
  })
  context.fillStyle = PALETTES.light.text
  CAPTION.forEach((line, i) => context.fillText(line, left, top + 22 * curves.length + 16 + 19 * i))
}

/** One chart an example, on common axes, and the key in the next free place. */
export async function drawPanels(panels: Panel[], file: string): Promise<void> {
  Chart.register(...CHART_PARTS)
  FontLibrary.use(FONT, [createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf')])
  const corner = (place: number): number[] => [WIDTH * (place % COLUMNS), HEIGHT * Math.floor(place / COLUMNS)]
  const sheet = new Canvas(COLUMNS * WIDTH, Math.ceil((panels.length + 1) / COLUMNS) * HEIGHT)
  const context = sheet.getContext('2d')
  panels.forEach((panel, place) => {
    const [left, top] = corner(place)
    const { name, shortening } = panel.example
    context.font = `15px '${FONT}'`
    context.fillStyle = PALETTES.light.text
    context.fillText(shortening > 1 ? `${name}  (peers scaled by ${shortening})` : name, left + 60, top + 22)
    const chart = chartOf(figureOf(panel))
    context.drawCanvas(chart, left, top + TITLE, WIDTH, HEIGHT - TITLE)
  })
  const [left, top] = corner(panels.length)
  drawKey(context, panels[0], left + 60, top + 50)
  mkdirSync(dirname(file), { recursive: true })
  await sheet.toFile(file, { density: 2, matte: PALETTES.light.background })
}
