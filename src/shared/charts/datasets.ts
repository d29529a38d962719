import type { ChartDataset } from 'chart.js'
import type { Axis, Coordinate, Figure, Point, Series, SeriesStyle } from '../figures/types.ts'
import { isNumber, superscript } from '../format.ts'
import { COLOUR_COUNT, seriesColour, seriesDash, seriesMarker, type Theme } from './palette.ts'

/** A point where it is drawn. Chart.js hands it back as an element's `raw`. */
export interface Datum {
  x: number
  y: number
  point: Point
}

export type Dataset = ChartDataset<'scatter', Datum[]>

/** The axis, from 0 to 1, of failures that have no value to be drawn at. */
export const FOOT_AXIS = 'foot'
const FOOT_HEIGHT = 0.04
/** More markers than this would hide the line that they sit on. */
const MOST_MARKERS = 80

export const LINE_STYLES: SeriesStyle[] = ['line', 'line-points', 'steps']
export const AREA_STYLES: SeriesStyle[] = ['columns', 'bars', 'cells']

/** NaN where the axis has no place for the coordinate. */
export function placeOn(axis: Axis, coordinate: Coordinate | null): number {
  if (coordinate === null) return NaN
  if (axis.categories) return axis.categories.includes(coordinate) ? axis.categories.indexOf(coordinate) : NaN
  return isNumber(coordinate) && (coordinate > 0 || !axis.log) ? coordinate : NaN
}

export function legendLabel({ label, exponent }: Series): string {
  return exponent ? `${label} / 10${superscript(exponent)}` : label
}

function sitsAtFoot({ style, points }: Series): boolean {
  return style === 'crosses' && points.every(({ y }) => y === null)
}

function dataOf(figure: Figure, series: Series): Datum[] {
  const unit = 10 ** (series.exponent ?? 0)
  const atFoot = sitsAtFoot(series)
  return series.points.flatMap((point) => {
    const y = atFoot ? FOOT_HEIGHT : placeOn(figure.y, point.y) / unit
    const places = series.style === 'steps' && point.span ? point.span : [point.x]
    return places.map((x) => ({ x: placeOn(figure.x, x), y, point }))
  })
}

function markerRadius(figure: Figure, { style, points }: Series, data: Datum[]): number | number[] {
  if (style === 'crosses') return 6
  if (style === 'points' || style === 'line-points') return points.length > MOST_MARKERS ? 1.8 : 3.4
  if (style !== 'line') return 0
  if (points.length === 1) return 3.4
  const markers = points.filter(({ marker }) => marker).length
  const room = markers <= MOST_MARKERS && figure.series.length <= COLOUR_COUNT
  return markers > 0 && room ? data.map(({ point }) => (point.marker ? 2.4 : 0)) : 0
}

export function toDataset(figure: Figure, series: Series, theme: Theme): Dataset {
  const data = dataOf(figure, series)
  const colour = seriesColour(series, theme)
  return {
    label: legendLabel(series),
    data,
    yAxisID: sitsAtFoot(series) ? FOOT_AXIS : 'y',
    showLine: LINE_STYLES.includes(series.style),
    borderColor: colour,
    backgroundColor: colour,
    borderWidth: 1.7,
    borderDash: seriesDash(series),
    borderJoinStyle: 'round',
    pointStyle: seriesMarker(series),
    pointRadius: markerRadius(figure, series, data),
    pointBorderWidth: series.style === 'crosses' ? 2 : 1,
    pointHoverRadius: AREA_STYLES.includes(series.style) ? 0 : 6,
    pointHitRadius: 8,
  }
}
