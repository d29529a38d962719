import { toCsv, type CsvCell, type DataTable } from '../csv.ts'
import type { Figure, Point, Series } from './types.ts'

type Column = [name: string, cell: (point: Point, series: Series) => CsvCell]

/** One row for every point and every mark, unscaled, with those that a logarithmic axis cannot show. */
export function figureData(figure: Figure): DataTable {
  const marks = (figure.marks ?? []).filter(({ label }) => label !== '')
  const optional: Column[] = [
    [figure.valueLabel ?? 'value', ({ value }) => value],
    ['error bar', ({ error }) => error],
    ['lowest', ({ extremes }) => extremes?.[0]],
    ['highest', ({ extremes }) => extremes?.[1]],
    ['from', ({ span }) => span?.[0]],
    ['to', ({ span }) => span?.[1]],
    ['node', ({ marker }) => marker],
    ['run', ({ run }) => run],
    ['note', ({ note }) => note],
  ]
  const used = ([, cell]: Column): boolean =>
    figure.series.some((series) => series.points.some((point) => cell(point, series) !== undefined))
  const columns: Column[] = [
    ['series', (_, { label }) => label],
    [figure.x.label || 'x', ({ x }) => x],
    [figure.y.label || 'y', ({ y }) => y],
    ...optional.filter(used),
  ]
  const markRows = marks.map(({ axis, value, label }) =>
    columns.map((_, i) => [label, axis === 'x' ? value : null, axis === 'y' ? value : null][i]),
  )
  return {
    columns: columns.map(([name]) => name),
    rows: [
      ...figure.series.flatMap((series) =>
        series.points.map((point) => columns.map(([, cell]) => cell(point, series))),
      ),
      ...markRows,
    ],
  }
}

export function figureCsv(figure: Figure): string {
  return toCsv(figureData(figure))
}

/** Whether there is anything to draw. */
export function hasData({ series }: Figure): boolean {
  return series.some(({ style, points }) => points.some(({ y }) => y !== null || style === 'crosses'))
}
