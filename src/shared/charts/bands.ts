/** What a view of a run draws besides lines: the extremes around them, and strips at the foot. */
import { type Datum, STRIP_SHARE } from './datasets.ts'
import { seriesColour } from './palette.ts'
import { type Drawing, visibleSeries } from './shapes.ts'

const BAND_OPACITY = { fill: 0.22, edge: 0.9 }
/** In pixels. A spike at the very start, as of a start-up, would otherwise lie under the axis. */
const INSET = 3
/** In pixels: the narrowest mark of a strip, and the gap between two rows. */
const STRIP = { least: 3, gap: 1.5 }

/** The runs of points that have extremes. */
function unbroken(data: Datum[]): Datum[][] {
  const runs: Datum[][] = [[]]
  for (const datum of data)
    if (datum.point.extremes) runs.at(-1)!.push(datum)
    else runs.push([])
  return runs.filter(({ length }) => length > 0)
}

export function drawBands(drawing: Drawing): void {
  const { ctx, scales, chartArea } = drawing.chart
  const pixelOf = (x: number): number => {
    const pixel = scales.x.getPixelForValue(x)
    return pixel < chartArea.left || pixel > chartArea.right
      ? pixel
      : Math.max(chartArea.left + INSET, Math.min(chartArea.right - INSET, pixel))
  }
  for (const { series, data } of visibleSeries(drawing)) {
    if (series.style !== 'band') continue
    const colour = seriesColour(series, drawing.theme)
    Object.assign(ctx, { fillStyle: colour, strokeStyle: colour, lineWidth: 0.8, lineJoin: 'round' })
    for (const run of unbroken(data)) {
      const [lower, upper] = [0, 1].map((side) =>
        run.map(({ x, point }) => [pixelOf(x), scales.y.getPixelForValue(point.extremes![side])]),
      )
      const follow = (...lines: number[][][]): void => {
        ctx.beginPath()
        for (const line of lines) line.forEach(([x, y], i) => (i > 0 ? ctx.lineTo(x, y) : ctx.moveTo(x, y)))
      }
      ctx.globalAlpha = BAND_OPACITY.fill
      follow([...lower, ...upper.toReversed()])
      ctx.fill()
      // The edge keeps a spike visible that is narrower than a pixel.
      ctx.globalAlpha = BAND_OPACITY.edge
      follow(lower, upper, ...(run.length === 1 ? [[...lower, ...upper]] : []))
      ctx.stroke()
    }
  }
}

export function drawStrips(drawing: Drawing): void {
  const { ctx, scales, chartArea } = drawing.chart
  const height = STRIP_SHARE * chartArea.height
  const strips = visibleSeries(drawing).filter(({ series }) => series.style === 'strip')
  strips.forEach(({ series, data }, row) => {
    ctx.fillStyle = seriesColour(series, drawing.theme)
    for (const { x, point } of data) {
      const [left, right] = (point.span ?? [x, x]).map((end) => scales.x.getPixelForValue(end))
      const width = Math.max(STRIP.least, right - left)
      const start = Math.max(chartArea.left, Math.min(chartArea.right - width, (left + right - width) / 2))
      ctx.fillRect(start, chartArea.bottom - (row + 1) * height, width, height - STRIP.gap)
    }
  })
}
