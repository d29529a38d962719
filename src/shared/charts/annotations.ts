/** What explains the data: marks and the legend's samples. */
import type { Chart, LegendElement } from 'chart.js'
import { drawPoint } from 'chart.js/helpers'
import type { Mark } from '../figures/types.ts'
import { AREA_STYLES, LINE_STYLES, PLAIN_LINES } from './datasets.ts'
import { seriesColour, seriesDash, seriesMarker } from './palette.ts'
import { strokeLine, type Drawing } from './shapes.ts'

export const SAMPLE_WIDTH = 22
export const LINE_HEIGHT = 15
export const GAP = 5

/** On a patch of background, so that it can be read over the data. */
function writeLabel({ chart: { ctx }, palette }: Drawing, text: string, left: number, middle: number): void {
  const colour = ctx.fillStyle
  Object.assign(ctx, { fillStyle: palette.background, globalAlpha: 0.8, textAlign: 'left', textBaseline: 'middle' })
  ctx.fillRect(left - 2, middle - LINE_HEIGHT / 2, ctx.measureText(text).width + 4, LINE_HEIGHT)
  Object.assign(ctx, { fillStyle: colour, globalAlpha: 1 })
  ctx.fillText(text, left, middle)
}

type Spot = { left: number; middle: number }

/** Of the spots, the first among those that hide the fewest points. */
function clearestSpot({ chart }: Drawing, spots: Spot[], width: number): Spot {
  const points = chart.getSortedVisibleDatasetMetas().flatMap(({ data }) => data)
  const hidden = spots.map(
    ({ left, middle }) =>
      points.filter(({ x, y }) => x > left - GAP && x < left + width + GAP && Math.abs(y - middle) < LINE_HEIGHT)
        .length,
  )
  return spots[hidden.indexOf(Math.min(...hidden))]
}

/** Where a mark's label could go. Successive marks prefer different spots, since their lines may lie close together. */
function spotsFor({ chartArea }: Chart, { axis }: Mark, index: number, place: number, width: number): Spot[] {
  const { left, right, top, bottom } = chartArea
  const ends = [right - GAP - width, left + GAP]
  const lefts = axis === 'x' ? [place + GAP, place - GAP - width] : index % 2 === 0 ? ends : ends.toReversed()
  const offset = (axis === 'x' ? index + 0.8 : 0.65) * LINE_HEIGHT
  const middles = axis === 'x' ? [bottom - offset, top + offset] : [place - offset, place + offset]
  const spots = middles.flatMap((middle) => lefts.map((start) => ({ left: start, middle })))
  const inside = spots.filter(
    (spot) => spot.left >= left && spot.left + width <= right && spot.middle > top + GAP && spot.middle < bottom - GAP,
  )
  return inside.length > 0 ? inside : spots
}

function drawMark(drawing: Drawing, mark: Mark, index: number): void {
  const { chart, palette } = drawing
  const { ctx, chartArea, scales } = chart
  const scale = scales[mark.axis]
  if (mark.value < scale.min || mark.value > scale.max) return
  const colour = { trouble: palette.trouble, strong: palette.text, faint: palette.muted }[mark.tone ?? 'faint']
  Object.assign(ctx, { strokeStyle: colour, fillStyle: colour, lineWidth: mark.tone === 'strong' ? 1.6 : 1 })
  ctx.setLineDash(mark.tone === 'strong' ? [] : [5, 4])
  const place = scale.getPixelForValue(mark.value)
  if (mark.axis === 'x') strokeLine(ctx, place, chartArea.top, place, chartArea.bottom)
  else strokeLine(ctx, chartArea.left, place, chartArea.right, place)
  if (mark.label === '') return
  const { width } = ctx.measureText(mark.label)
  const { left, middle } = clearestSpot(drawing, spotsFor(chart, mark, index, place, width), width)
  writeLabel(drawing, mark.label, left, middle)
}

export function drawMarks(drawing: Drawing): void {
  for (const axis of ['x', 'y'])
    drawing.figure.marks?.filter((mark) => mark.axis === axis).forEach((mark, i) => drawMark(drawing, mark, i))
}

/** Chart.js can show a series' marker or its dash in the legend, but not both. */
export function drawLegendSamples({ chart, figure, theme }: Drawing): void {
  const { ctx } = chart
  const legend = chart.legend as LegendElement<'scatter'> & { legendHitBoxes: DOMRect[] }
  if (!legend?.options.display) return
  legend.legendItems?.forEach(({ datasetIndex }, i) => {
    if (datasetIndex === undefined) return
    const series = figure.series[datasetIndex]
    const { left, top, height } = legend.legendHitBoxes[i]
    const middle = top + height / 2
    const colour = seriesColour(series, theme)
    Object.assign(ctx, { strokeStyle: colour, fillStyle: colour, lineWidth: 1.7 })
    ctx.setLineDash(seriesDash(series))
    if (LINE_STYLES.includes(series.style)) strokeLine(ctx, left, middle, left + SAMPLE_WIDTH, middle)
    ctx.setLineDash([])
    if (AREA_STYLES.includes(series.style)) ctx.fillRect(left + 6, middle - 5, SAMPLE_WIDTH - 8, 10)
    else if (!PLAIN_LINES.includes(series.style)) {
      const radius = series.style === 'crosses' ? 5 : 3.2
      drawPoint(ctx, { pointStyle: seriesMarker(series), radius, borderWidth: 1 }, left + SAMPLE_WIDTH / 2, middle)
    }
  })
}
