/** Guides to the slopes of data on two logarithmic axes: a fan of short lines, where the data leave room for it. */
import type { Chart, Point } from 'chart.js'
import { formatNumber, typeset } from '../format.ts'
import { GAP, LINE_HEIGHT } from './annotations.ts'
import { strokeLine, type Drawing } from './shapes.ts'

/** From the edges of the plot and from the data, in pixels. */
const CLEARANCE = 8
/** The most that the lines may take of the plot's width and height. */
const SHARE = { width: 0.2, height: 0.24 }
/** Places to try, as shares of the free width and height. Falling data mostly leave the first ones empty. */
const PLACES = [0, 0.25, 0.5, 0.75, 1]
  .flatMap((across, _, all) => all.map((down) => ({ across, down })))
  .sort((a, b) => Math.abs(b.down - b.across) - Math.abs(a.down - a.across) || b.down - a.down)
/** Far closer than the fan is high or wide, unless a zoom has made the line many plots long. */
const SAMPLES_PER_LINE = 32

function alongData(chart: Chart): Point[] {
  return chart.getSortedVisibleDatasetMetas().flatMap(({ data }) =>
    data.flatMap((from, i) => {
      const to = data[i + 1]
      if (!Number.isFinite(to?.x + to?.y)) return [from]
      return Array.from({ length: SAMPLES_PER_LINE }, (_, n) => ({
        x: from.x + ((to.x - from.x) * n) / SAMPLES_PER_LINE,
        y: from.y + ((to.y - from.y) * n) / SAMPLES_PER_LINE,
      }))
    }),
  )
}

/** The top left corner of the first box of this size among those that cover the least data. */
function clearestCorner(chart: Chart, width: number, height: number, falling: boolean): { left: number; top: number } {
  const area = chart.chartArea
  const corners = PLACES.map(({ across, down }) => ({
    left: area.left + CLEARANCE + (falling ? across : 1 - across) * (area.width - width - 2 * CLEARANCE),
    top: area.top + CLEARANCE + down * (area.height - height - 2 * CLEARANCE),
  }))
  const samples = alongData(chart)
  const within = (offset: number, length: number): boolean => offset > -CLEARANCE && offset < length + CLEARANCE
  const covered = corners.map(
    ({ left, top }) =>
      samples.filter(({ x, y }) => within(Number(x) - left, width) && within(Number(y) - top, height)).length,
  )
  return corners[covered.indexOf(Math.min(...covered))]
}

export function drawSlopes({ chart, figure: { slopes = [] }, palette }: Drawing): void {
  if (slopes.length === 0) return
  const { ctx, chartArea, scales } = chart
  const decades = ({ min, max }: { min: number; max: number }): number => Math.log10(max) - Math.log10(min)
  const aspect = chartArea.height / decades(scales.y) / (chartArea.width / decades(scales.x))
  const steepest = Math.max(...slopes.map(Math.abs)) * aspect
  const run = Math.min(SHARE.width * chartArea.width, (SHARE.height * chartArea.height) / steepest)
  const labels = slopes.map((slope) => `slope ${typeset(formatNumber(slope, 3))}`)
  const width = run + GAP + Math.max(...labels.map((label) => ctx.measureText(label).width))
  const falling = slopes[0] < 0
  const { left, top } = clearestCorner(chart, width, steepest * run + LINE_HEIGHT, falling)
  const start = top + LINE_HEIGHT / 2 + (falling ? 0 : steepest * run)

  Object.assign(ctx, { strokeStyle: palette.muted, fillStyle: palette.muted, lineWidth: 1 })
  Object.assign(ctx, { textAlign: 'left', textBaseline: 'middle' })
  let labelled = NaN
  slopes.forEach((slope, i) => {
    const end = start - slope * aspect * run
    if (Math.abs(end - labelled) < LINE_HEIGHT - 3) return
    labelled = end
    strokeLine(ctx, left, start, left + run, end)
    ctx.fillText(labels[i], left + run + GAP, end)
  })
}
