import type { Figure, Series } from '../figures/types.ts'
import { formatCount } from '../format.ts'
import { legendLabel } from './datasets.ts'

/** A legend on paper cannot scroll. This many entries, one a row, still leave a page room for the plot. */
const MOST_PRINTED = 32
/** Of more series than that, so many are listed, evenly spread. */
const SAMPLES = 12

export interface LegendEntry {
  text: string
  /** The place in `figure.series`; null for the entry that counts the rest. */
  series: number | null
}

export function listedSeries({ series }: Figure): Series[] {
  return series.filter(({ unlisted }) => !unlisted)
}

/** Whether a legend would say anything that the axes do not. */
export function needsLegend(figure: Figure): boolean {
  const listed = listedSeries(figure)
  return listed.length > 1 || listed.some(({ label }) => label !== figure.y.label && label !== figure.valueLabel)
}

/** A legend that has to leave entries out says how many. The causes of failures always stay. */
export function printedLegend(figure: Figure): LegendEntry[] {
  const listed = listedSeries(figure)
  const lines = listed.filter(({ style }) => style !== 'crosses')
  const samples = Array.from({ length: SAMPLES }, (_, i) => lines[Math.round((i * (lines.length - 1)) / (SAMPLES - 1))])
  const shown = listed.filter((one) => lines.length <= MOST_PRINTED || one.style === 'crosses' || samples.includes(one))
  const entries = shown.map((one) => ({ text: legendLabel(one), series: figure.series.indexOf(one) }))
  const rest = listed.length - shown.length
  return rest > 0 ? [...entries, { text: `and ${formatCount(rest)} more between these`, series: null }] : entries
}
