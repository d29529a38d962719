/** What Chart.js has no element for: spans, cells, error bars and the colour bar. */
import type { Chart } from 'chart.js'
import type { Figure, Series } from '../figures/types.ts'
import { isNumber } from '../format.ts'
import type { Datum } from './datasets.ts'
import { rampColour, seriesColour, type Palette, type Theme } from './palette.ts'
import { linearTicks } from './ticks.ts'

export interface Drawing {
  chart: Chart
  figure: Figure
  theme: Theme
  palette: Palette
  /** As the canvas takes it. */
  font: string
}

/** The pixels by which a box reaches beyond its place, on each side. */
type Margins = [across: number, up: number]

const BAR_THICKNESS = 0.64
const CAP = 3.5
const COLOUR_BAR = { gap: 14, width: 12, shades: 64, ticks: 5 }
const CHARACTER_WIDTH = 7.5

export function visibleSeries({ chart, figure }: Drawing): { series: Series; data: Datum[] }[] {
  return figure.series
    .map((series, i) => ({ series, data: (chart.data.datasets[i]?.data ?? []) as Datum[] }))
    .filter((_, i) => chart.isDatasetVisible(i))
}

export function strokeLine(context: CanvasRenderingContext2D, x0: number, y0: number, x1: number, y1: number): void {
  context.beginPath()
  context.moveTo(x0, y0)
  context.lineTo(x1, y1)
  context.stroke()
}

/** Wide boxes keep a hairline between them; narrow ones overlap a little, so that none vanishes. */
function columnMargins(width: number): Margins {
  return width > 12 ? [-0.5, 0] : [0.3, 0.3]
}

/** Where two cells only met, the background would shine through the pixels that each half covers. */
const cellMargins = (): Margins => [0.5, 0.5]

function fillBox({ ctx, scales }: Chart, xs: number[], ys: number[], margins = columnMargins): void {
  const [left, right] = xs.map((x) => scales.x.getPixelForValue(x)).sort((a, b) => a - b)
  const [top, bottom] = ys.map((y) => scales.y.getPixelForValue(y)).sort((a, b) => a - b)
  const [across, up] = margins(right - left)
  ctx.beginPath()
  ctx.rect(left - across, top - up, right - left + 2 * across, bottom - top + 2 * up)
  ctx.fill()
}

function valueRange(figure: Figure): [min: number, max: number] {
  const values = figure.series.flatMap(({ points }) => points.map(({ value }) => value)).filter(isNumber)
  const min = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0)
  const max = values.reduce((a, b) => Math.max(a, b), min)
  const margin = max > min ? 0 : Math.abs(max) / 20 || 1
  return [min - margin, max + margin]
}

/** In order of value, so that cells of one colour follow each other and make one shape in a vector file. */
function drawCells({ chart, figure }: Drawing, data: Datum[]): void {
  const [min, max] = valueRange(figure)
  const cells = data.flatMap(({ x, y, point: { value, span } }) =>
    isNumber(value) ? [{ xs: span ?? [x - 0.5, x + 0.5], y, value }] : [],
  )
  for (const { xs, y, value } of cells.sort((a, b) => a.value - b.value)) {
    chart.ctx.fillStyle = rampColour((value - min) / (max - min))
    fillBox(chart, xs, [y - 0.5, y + 0.5], cellMargins)
  }
}

export function drawAreas(drawing: Drawing): void {
  const { chart, theme } = drawing
  const stack: number[] = []
  for (const { series, data } of visibleSeries(drawing)) {
    chart.ctx.fillStyle = seriesColour(series, theme)
    if (series.style === 'cells') drawCells(drawing, data)
    if (series.style === 'bars')
      for (const { x, y } of data) fillBox(chart, [0, x], [y - BAR_THICKNESS / 2, y + BAR_THICKNESS / 2])
    if (series.style === 'columns')
      data.forEach(({ x, y, point }, n) => {
        const base = stack[n] ?? 0
        stack[n] = base + y
        fillBox(chart, point.span ?? [x, x], [base, base + y])
      })
  }
}

export function drawErrorBars(drawing: Drawing): void {
  const { ctx, scales, chartArea } = drawing.chart
  ctx.lineWidth = 1.2
  for (const { series, data } of visibleSeries(drawing)) {
    ctx.strokeStyle = seriesColour(series, drawing.theme)
    for (const { x, y, point } of data) {
      if (!point.error || series.style === 'cells' || series.style === 'band' || Number.isNaN(x + y)) continue
      const centre = scales.x.getPixelForValue(x)
      const ends = [y + point.error, y - point.error].map((end) =>
        drawing.figure.y.log && end <= 0 ? chartArea.bottom + CAP : scales.y.getPixelForValue(end),
      )
      if (Math.abs(ends[0] - ends[1]) < 1) continue
      strokeLine(ctx, centre, ends[0], centre, ends[1])
      for (const end of ends) strokeLine(ctx, centre - CAP, end, centre + CAP, end)
    }
  }
}

/** The room that the colour bar needs to the right of the plot. */
export function colourBarWidth(figure: Figure): number {
  if (!figure.valueLabel) return 0
  const lengths = linearTicks(...valueRange(figure), COLOUR_BAR.ticks).map(({ label }) => label.length)
  return COLOUR_BAR.gap + COLOUR_BAR.width + CHARACTER_WIDTH * Math.max(0, ...lengths) + 32
}

export function drawColourBar({ chart, figure, palette }: Drawing): void {
  if (!figure.valueLabel) return
  const { ctx, chartArea } = chart
  const { gap, width, shades, ticks } = COLOUR_BAR
  const left = chartArea.right + gap
  const shade = chartArea.height / shades
  for (let i = 0; i < shades; i++) {
    ctx.fillStyle = rampColour(1 - (i + 0.5) / shades)
    ctx.fillRect(left, chartArea.top + i * shade, width, i < shades - 1 ? 2 * shade : shade)
  }
  const [min, max] = valueRange(figure)
  Object.assign(ctx, { fillStyle: palette.muted, textAlign: 'left', textBaseline: 'middle' })
  for (const { value, label } of linearTicks(min, max, ticks))
    ctx.fillText(label, left + width + 5, chartArea.bottom - (chartArea.height * (value - min)) / (max - min))
  ctx.translate(chart.width - 12, chartArea.top + chartArea.height / 2)
  ctx.rotate(-Math.PI / 2)
  Object.assign(ctx, { fillStyle: palette.text, textAlign: 'center' })
  ctx.fillText(figure.valueLabel, 0, 0)
}
