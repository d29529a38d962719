import { Canvas, loadImage } from 'skia-canvas'
import { expect, test } from 'vitest'
import { renderFigure } from '../../../src/main/reports/index.ts'

/** The box around the pixels of a figure's PNG that have a colour, and which pixels those are. */
async function colouredPart(figure) {
  const image = await loadImage((await renderFigure({ id: 'a', title: 'a', ...figure }, 'png')).content)
  const context = new Canvas(image.width, image.height).getContext('2d')
  context.drawImage(image, 0, 0)
  const { data } = context.getImageData(0, 0, image.width, image.height)
  const colourAt = (x, y) => [...data.subarray(4 * (y * image.width + x)).subarray(0, 3)]
  const box = { left: Infinity, top: Infinity, right: 0, bottom: 0 }
  for (let i = 0; i < data.length; i += 4) {
    if (Math.abs(data[i] - data[i + 2]) < 60) continue
    const [x, y] = [(i / 4) % image.width, Math.floor(i / 4 / image.width)]
    Object.assign(box, {
      left: Math.min(box.left, x),
      top: Math.min(box.top, y),
      right: Math.max(box.right, x),
      bottom: y,
    })
  }
  return { box, colourAt }
}

test('a zoomed line ends where the plot does', async () => {
  const zoomed = (style, points) => ({
    x: { label: 'x', range: [0, 1] },
    y: { label: 'y', range: [0, 1] },
    series: [{ label: 'y', style, colour: 0, points }],
  })
  const plot = await colouredPart(zoomed('columns', [{ x: 0, y: 2, span: [-1, 2] }]))
  const line = await colouredPart(
    zoomed(
      'line-points',
      [-1, 2].map((x) => ({ x, y: x })),
    ),
  )
  expect(line.box).toEqual(plot.box)
})

test('a heat map has no seams', async () => {
  const categories = [1, 2, 3, 4, 5, 6, 7]
  const points = categories.flatMap((x) => categories.map((y) => ({ x, y, value: 1 })))
  const axis = { label: 'axis', categories }
  const { box, colourAt } = await colouredPart({
    x: axis,
    y: axis,
    series: [{ label: 'axis', style: 'cells', colour: 0, points }],
  })
  const side = Math.min(box.right - box.left, box.bottom - box.top) - 6
  const diagonal = Array.from({ length: side }, (_, i) => colourAt(box.left + 3 + i, box.top + 3 + i)[0])
  expect(side).toBeGreaterThan(500)
  // Where cells overlap, blending rounds each channel by a step or two of 255.
  expect(Math.max(...diagonal) - Math.min(...diagonal)).toBeLessThanOrEqual(2)
})
