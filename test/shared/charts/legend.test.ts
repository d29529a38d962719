import { expect, test } from 'vitest'
import { briefLabels } from '../../../src/shared/analysis/labels.ts'
import { listedSeries, printedLegend } from '../../../src/shared/charts/legend.ts'
import { orderedStyle, runStyles } from '../../../src/shared/figures/colours.ts'

const figureOf = (styles) => ({ series: styles.map((style, i) => ({ label: `s${i}`, style: 'line', ...style })) })

test('all runs of the largest comparison are listed, also in print', () => {
  const figure = figureOf(runStyles(Array.from({ length: 32 }, (_, i) => ({ number: i + 1 }))))
  expect(printedLegend(figure).map(({ series }) => series)).toEqual([...Array(32).keys()])
})

test('of many more lines the screen lists all, and print says how many it leaves out', () => {
  const figure = figureOf(Array.from({ length: 100 }, (_, i) => orderedStyle(i, 100)))
  const texts = printedLegend(figure).map(({ text }) => text)
  expect(listedSeries(figure)).toHaveLength(100)
  expect([texts[0], ...texts.slice(-2)]).toEqual(['s0', 's99', `and ${101 - texts.length} more between these`])
})

test('the runs of one study are labelled by the values in which they differ', () => {
  const labels = (...names) => briefLabels(names.map((name, i) => ({ id: `${i}`, name })))
  expect(labels('Map: a=1, b=2, c=5', 'Map: a=1, b=3, c=5')).toEqual(['b=2', 'b=3'])
  expect(labels('Map: a=1', 'Other: a=2')).toEqual(['Map: a=1', 'Other: a=2'])
  expect(labels('Map: a=1', 'Map: a=1')).toEqual(['Map: a=1 (0)', 'Map: a=1 (1)'])
})
