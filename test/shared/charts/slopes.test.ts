import { expect, test } from 'vitest'
import { figureSvg } from '../../../src/main/reports/drawing.ts'

const SIZE = { width: 400, height: 300 }
const line = (...points) => ({ label: 'e', style: 'line', colour: 0, points: points.map(([x, y]) => ({ x, y })) })
const FALLING = line([1, 1], [1e4, 1e-8])

/** The quarter of the figure that holds each label of a slope. */
async function quarters(slopes, ...series) {
  const [x, y] = ['effort', 'e'].map((label) => ({ label, log: true }))
  const svg = await figureSvg({ title: '', x, y, series, slopes }, SIZE, 'light')
  return [...svg.matchAll(/matrix\(1 0 0 1 (\S+) (\S+)\)[^>]*>slope/g)].map(
    ([, left, top]) => `${top < SIZE.height / 2 ? 'upper' : 'lower'} ${left < SIZE.width / 2 ? 'left' : 'right'}`,
  )
}

test('slope guides lie below falling data, and below rising data', async () => {
  expect(await quarters([-1, -4], FALLING)).toEqual(['lower left', 'lower left'])
  expect(await quarters([2], line([1, 1e-8], [1e4, 1]))).toEqual(['lower right'])
})

test('they leave a corner that a line crosses, even between its points', async () => {
  expect(await quarters([-1, -4], FALLING, line([1, 1e-4], [100, 1e-8]))).toEqual(['upper right', 'upper right'])
})
