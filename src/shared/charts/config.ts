import {
  Legend,
  LinearScale,
  LineElement,
  LogarithmicScale,
  PointElement,
  ScatterController,
  Tooltip,
  type Chart,
  type ChartConfiguration,
  type Plugin,
  type TooltipItem,
} from 'chart.js'
import { clipArea, unclipArea } from 'chart.js/helpers'
import type { Coordinate, Figure } from '../figures/types.ts'
import { formatNumber, formatResult, isNumber, MISSING } from '../format.ts'
import { drawLegendSamples, drawMarks, SAMPLE_WIDTH } from './annotations.ts'
import { drawBands, drawStrips } from './bands.ts'
import { FOOT_AXIS, toDataset, type Datum } from './datasets.ts'
import { needsLegend, printedLegend } from './legend.ts'
import { PALETTES, type Theme } from './palette.ts'
import { FOOT_SCALE, scaleOptions } from './scales.ts'
import { colourBarWidth, drawAreas, drawColourBar, drawErrorBars, type Drawing } from './shapes.ts'
import { drawSlopes } from './slopes.ts'

/** What to pass to `Chart.register` before drawing a figure. */
export const CHART_PARTS = [
  ScatterController,
  LineElement,
  PointElement,
  LinearScale,
  LogarithmicScale,
  Legend,
  Tooltip,
]

/** In pixels. A tick's label may be centred on the very end of a stacked figure's axis. */
const MARGIN = { plain: 12, stacked: 28, colourBar: 104 }

export interface ChartStyle {
  fontFamily?: string
  fontSize?: number
  /** False where the page draws a legend of its own. */
  legend?: boolean
  /** Whether the axes show only a part of the data. They do so too if the figure gives them a range. */
  zoomed?: boolean
}

export type FigureConfig = ChartConfiguration<'scatter', Datum[]>

/** Read from the chart's options, not from a closure, so that new options and data are all that an update needs. */
function drawingOf(chart: Chart): Drawing {
  const { options } = chart.config as unknown as { options: { plugins: { figure: Omit<Drawing, 'chart'> } } }
  return { ...options.plugins.figure, chart }
}

function paint(chart: Chart, clipped: boolean, ...painters: ((drawing: Drawing) => void)[]): void {
  const drawing = drawingOf(chart)
  for (const painter of painters) {
    if (clipped) clipArea(chart.ctx, chart.chartArea)
    else chart.ctx.save()
    chart.ctx.font = drawing.font
    painter(drawing)
    unclipArea(chart.ctx)
  }
}

const figurePlugin: Plugin = {
  id: 'figure',
  beforeDatasetsDraw: (chart) => paint(chart, true, drawAreas, drawBands, drawStrips, drawSlopes, drawErrorBars),
  afterDatasetsDraw(chart) {
    paint(chart, true, drawMarks)
    paint(chart, false, drawColourBar, drawLegendSamples)
  },
}

function coordinateText(coordinate: Coordinate | null, error?: number): string {
  if (typeof coordinate !== 'number') return coordinate ?? MISSING
  return error ? formatResult(coordinate, error) : formatNumber(coordinate, 7)
}

function tooltipTitle(figure: Figure, { point, x, y }: Datum): string {
  if (typeof point.y === 'string') return point.y
  if (typeof point.x === 'string') return point.x
  const ends = (point.span ?? [point.x]).map((end) => coordinateText(end - (figure.x.origin ?? 0)))
  const place = `${figure.x.label}: ${ends.join(' to ')}`
  return figure.valueLabel && isNumber(x + y) ? `${place}, ${figure.y.label}: ${coordinateText(point.y)}` : place
}

function tooltipLines(figure: Figure, { datasetIndex, raw }: TooltipItem<'scatter'>): string[] {
  const { point } = raw as Datum
  const { label, style } = figure.series[datasetIndex]
  const shown = style === 'cells' ? (point.value ?? null) : style === 'bars' ? point.x : point.y
  const first = style === 'crosses' ? label : `${label}: ${coordinateText(shown, point.error)}`
  const extremes = point.extremes?.map((end) => coordinateText(end, point.error)).join(' to ')
  return [first, ...(extremes ? [`from ${extremes}`] : []), ...(point.note?.match(/\S.{0,59}(?=\s|$)|\S+/g) ?? [])]
}

function rightMargin(figure: Figure): number {
  const { stacked } = figure
  return Math.max(colourBarWidth(figure), MARGIN[!stacked ? 'plain' : stacked.colourBar ? 'colourBar' : 'stacked'])
}

/** The one definition of how a figure looks. Dataset `i` is `figure.series[i]`. */
export function toChartConfig(figure: Figure, theme: Theme, style: ChartStyle = {}): FigureConfig {
  const { fontFamily = "'DejaVu Sans', Verdana, sans-serif", fontSize = 12, legend = true } = style
  // Chart.js lets data overhang the axes by a marker's size, which is only right where no data lie beyond.
  const clip = style.zoomed || figure.x.range || figure.y.range ? 0 : undefined
  const palette = PALETTES[theme]
  const font = { family: fontFamily, size: fontSize }
  const byStep = figure.series.some((series) => series.style === 'columns')
  const plugins = {
    figure: { figure, theme, palette, font: `${fontSize}px ${fontFamily}` },
    legend: {
      display: legend && needsLegend(figure),
      position: 'top' as const,
      // Chart.js would give it at most half of the height, and drop the entries beyond.
      maxHeight: Infinity,
      labels: {
        font,
        color: palette.text,
        boxWidth: SAMPLE_WIDTH,
        generateLabels: () =>
          printedLegend(figure).map(({ text, series }) => ({
            text,
            datasetIndex: series ?? undefined,
            fontColor: series === null ? palette.muted : palette.text,
            fillStyle: 'transparent',
            lineWidth: 0,
          })),
      },
    },
    tooltip: {
      titleFont: font,
      bodyFont: font,
      callbacks: {
        title: ([item]: TooltipItem<'scatter'>[]) => (item ? tooltipTitle(figure, item.raw as Datum) : ''),
        label: (item: TooltipItem<'scatter'>) => tooltipLines(figure, item),
      },
    },
  }
  return {
    type: 'scatter',
    data: { datasets: figure.series.map((series) => ({ ...toDataset(figure, series, theme), clip })) },
    options: {
      animation: false,
      maintainAspectRatio: false,
      layout: {
        padding: {
          top: 6,
          left: 2,
          bottom: 2,
          right: rightMargin(figure),
        },
      },
      interaction: {
        mode: 'nearest',
        intersect: false,
        axis: byStep || (figure.stacked && !figure.valueLabel) ? 'x' : 'xy',
      },
      scales: {
        x: scaleOptions(figure, 'x', palette, font),
        y: scaleOptions(figure, 'y', palette, font),
        [FOOT_AXIS]: FOOT_SCALE,
      },
      plugins,
    },
    plugins: [figurePlugin],
  } as FigureConfig
}
