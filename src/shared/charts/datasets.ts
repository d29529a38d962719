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
/** Each cause has a row of its own there. */
const FOOT_ROW = 0.055
/** The height of a strip's row, as a share of the plot's. */
export const STRIP_SHARE = 0.04
const LONGEST_LABEL = 60
/** More markers than this would hide the line that they sit on. */
const MOST_MARKERS = 80

export const PLAIN_LINES: SeriesStyle[] = ['line', 'steps', 'band']
export const LINE_STYLES: SeriesStyle[] = [...PLAIN_LINES, 'line-points']
export const AREA_STYLES: SeriesStyle[] = ['columns', 'bars', 'cells', 'strip']

/** NaN where the axis has no place for the coordinate. */
function placeOn(axis: Axis, coordinate: Coordinate | null): number {
  if (coordinate === null) return NaN
  if (axis.categories) return axis.categories.includes(coordinate) ? axis.categories.indexOf(coordinate) : NaN
  return isNumber(coordinate) && (coordinate > 0 || !axis.log) ? coordinate : NaN
}

/** Cuts out the middle, since the runs of a study differ at the end of their names. */
export function shortened(text: string, length: number): string {
  const characters = [...text]
  const kept = Math.floor(length / 3)
  return characters.length <= length
    ? text
    : `${characters.slice(0, kept).join('')}…${characters.slice(kept + 1 - length).join('')}`
}

export function legendLabel({ label, exponent }: Series, length = LONGEST_LABEL): string {
  return shortened(label, length) + (exponent ? ` / 10${superscript(exponent)}` : '')
}

function sitsAtFoot({ style, points }: Series): boolean {
  return style === 'crosses' && points.every(({ y }) => y === null)
}

/** The share of the plot's height that such failures, and strips, take. */
export function footHeight({ series }: Figure): number {
  const strips = series.filter(({ style }) => style === 'strip')
  return Math.min(0.5, FOOT_ROW * series.filter(sitsAtFoot).length + STRIP_SHARE * strips.length)
}

function dataOf(figure: Figure, series: Series): Datum[] {
  const unit = 10 ** (series.exponent ?? 0)
  const atFoot = sitsAtFoot(series)
  return series.points.flatMap((point) => {
    const y = atFoot
      ? FOOT_ROW * (figure.series.filter(sitsAtFoot).indexOf(series) + 0.7)
      : placeOn(figure.y, point.y) / unit
    const places = series.style === 'steps' && point.span ? point.span : [point.x]
    return places.map((x) => ({ x: placeOn(figure.x, x), y, point }))
  })
}

const RADIUS = { cross: 6, point: 3.9, node: 2.7, crowded: 1.8 }

function markerRadius(figure: Figure, { style, points }: Series, data: Datum[]): number | number[] {
  const crowded = points.length > MOST_MARKERS || points.length * figure.series.length > 5 * MOST_MARKERS
  if (style === 'crosses') return points.length > MOST_MARKERS / 2 ? RADIUS.point : RADIUS.cross
  if (style === 'points') return crowded ? RADIUS.crowded : RADIUS.point
  if (style === 'line-points' && !crowded) return RADIUS.point
  if (!['line', 'line-points', 'band'].includes(style)) return 0
  const nodes = points.filter(({ marker }) => marker).length <= MOST_MARKERS && figure.series.length <= COLOUR_COUNT
  // A point between two gaps has no line to show it.
  const alone = (i: number): boolean => !isNumber(data[i - 1]?.y) && !isNumber(data[i + 1]?.y)
  return data.map(({ point }, i) => (alone(i) || (nodes && point.marker) ? RADIUS.node : 0))
}

export function toDataset(figure: Figure, series: Series, theme: Theme): Dataset {
  const data = dataOf(figure, series)
  const colour = seriesColour(series, theme)
  return {
    label: legendLabel(series),
    data,
    yAxisID: sitsAtFoot(series) ? FOOT_AXIS : 'y',
    order: series.style === 'crosses' ? -1 : 0,
    showLine: LINE_STYLES.includes(series.style),
    borderColor: colour,
    backgroundColor: colour,
    borderWidth: 1.7,
    borderDash: seriesDash(series),
    borderJoinStyle: 'round',
    pointStyle: seriesMarker(series),
    pointRadius: markerRadius(figure, series, data),
    pointBorderWidth: series.style === 'crosses' ? 2 : 0,
    pointHoverRadius: AREA_STYLES.includes(series.style) ? 0 : 6,
    pointHitRadius: 8,
  }
}
