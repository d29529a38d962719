/** Draws a figure's Chart.js configuration without a browser. */
import { Chart } from 'chart.js'
import { Canvas, FontLibrary, type CanvasRenderingContext2D } from 'skia-canvas'
import { CHART_PARTS, toChartConfig } from '../../shared/charts/config.ts'
import { needsLegend, printedLegend } from '../../shared/charts/legend.ts'
import { PALETTES, type Theme } from '../../shared/charts/palette.ts'
import type { Figure } from '../../shared/figures/types.ts'
import { fontPath } from './fonts.ts'
import { escapeMarkup } from './text.ts'

Chart.register(...CHART_PARTS)
FontLibrary.use('DejaVu Sans', [fontPath('regular')])

/** In CSS pixels. */
export interface Size {
  width: number
  height: number
}

const FONT_SIZE = 12
const PNG_DENSITY = 3
const LEGEND = { row: 22, entry: 38, character: 6.6 }
const CATEGORY_HEIGHT = 22
const TALLEST = 1100

export function legendRows(figure: Figure, width: number): number {
  if (!needsLegend(figure)) return 0
  let [rows, used] = [0, Infinity]
  for (const { text } of printedLegend(figure)) {
    const entry = LEGEND.entry + LEGEND.character * text.length
    if (used + entry > width) [rows, used] = [rows + 1, 0]
    used += entry
  }
  return rows
}

/** A figure grows with its legend and with the names down its side. */
export function figureSize(figure: Figure, { width, height }: Size): Size {
  const ranked = figure.series.some(({ style }) => style === 'bars')
  const plot = ranked ? 70 + CATEGORY_HEIGHT * Math.max(3, figure.y.categories?.length ?? 0) : height
  const legend = LEGEND.row * legendRows(figure, width)
  return { width, height: Math.min(TALLEST, legend + plot) }
}

async function drawn<Result>(
  figure: Figure,
  theme: Theme,
  canvas: Canvas,
  save: () => Promise<Result>,
): Promise<Result> {
  const config = toChartConfig(figure, theme, { fontSize: FONT_SIZE })
  const options = { ...config.options, responsive: false, devicePixelRatio: 1 }
  const chart = new Chart(canvas as unknown as HTMLCanvasElement, { ...config, options })
  try {
    return await save()
  } finally {
    chart.destroy()
  }
}

export function figurePng(figure: Figure, { width, height }: Size, theme: Theme): Promise<Uint8Array> {
  const canvas = new Canvas(width, height, { gpu: false })
  return drawn(figure, theme, canvas, () =>
    canvas.toBuffer('png', { density: PNG_DENSITY, matte: PALETTES[theme].background }),
  )
}

const ANCHORS: Record<string, string> = { center: 'middle', right: 'end', end: 'end' }
/** How far the alphabetic baseline lies below each of the others, in em. */
const BASELINES: Record<string, number> = { top: 0.76, middle: 0.3, bottom: -0.24 }

function textElement(context: CanvasRenderingContext2D, text: string, x: number, y: number): string {
  const { a, b, c, d, e, f } = context.getTransform()
  const place = { x, y: y + FONT_SIZE * (BASELINES[context.textBaseline] ?? 0) }
  const matrix = [a, b, c, d, e + a * place.x + c * place.y, f + b * place.x + d * place.y].map((entry) =>
    Number(entry.toFixed(2)),
  )
  const anchor = ANCHORS[context.textAlign] ?? 'start'
  return `<text transform="matrix(${matrix.join(' ')})" text-anchor="${anchor}" fill="${context.fillStyle}">${escapeMarkup(text)}</text>`
}

/** Skia would write text as scattered glyphs and ligatures, which can be neither searched nor edited. */
function collectText(context: CanvasRenderingContext2D): string[] {
  const elements: string[] = []
  context.fillText = (text, x, y) => void elements.push(textElement(context, text, x, y))
  return elements
}

const FIRST_DASH_CODE = 100

/**
 * Skia would write the outline of every single dash. So lines are drawn solid, with their pattern's number as their
 * mitre limit. The function that is returned makes those numbers dashes again.
 */
function encodeDashes(context: CanvasRenderingContext2D): (svg: string) => string {
  const patterns = ['']
  Object.defineProperty(context, 'lineJoin', { value: 'miter', writable: true })
  context.setLineDash = (segments) => {
    const pattern = [...segments].join(' ')
    if (!patterns.includes(pattern)) patterns.push(pattern)
    context.miterLimit = FIRST_DASH_CODE + patterns.indexOf(pattern)
  }
  return (svg) =>
    svg.replace(/ stroke-miterlimit="(\d+)"/g, (_, code: string) => {
      const pattern = patterns[Number(code) - FIRST_DASH_CODE]
      return pattern ? ` stroke-dasharray="${pattern}"` : ''
    })
}

/** How far along its tangent a quarter circle's control point lies, in radii. */
const KAPPA = 0.5523

/** Skia would write a marker's circle as dozens of curves, where four will do. Figures have no other arcs. */
function simplifyCircles(context: CanvasRenderingContext2D): void {
  context.arc = (x, y, r) => {
    context.moveTo(x + r, y)
    for (const [c, s] of [
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
    ]) {
      const [k, u, v] = [KAPPA, c * r, s * r]
      context.bezierCurveTo(x + u - k * v, y + v + k * u, x - v + k * u, y + u + k * v, x - v, y + u)
    }
  }
}

/** Only a zoomed figure has anything to clip. Without clip paths it has no ids, so that many can share a page. */
function withoutClipping(svg: string): string {
  return svg.replace(/<clipPath[^]*?<\/clipPath>\n| clip-path="[^"]*"/g, '').replace(/<\/g>\n<g>\n/g, '')
}

/** Makes one path of each run of paths that look alike: turning SVG into PDF costs far more an element than a point. */
function mergePaths(svg: string): string {
  const lines: string[] = []
  let open = ''
  for (const line of svg.split('\n')) {
    const [, start = '', data] = /^(<path [^>]*? d=")(.*)"\/>$/.exec(line) ?? []
    if (start !== '' && start === open) lines[lines.length - 1] += data
    else {
      if (open !== '') lines[lines.length - 1] += '"/>'
      lines.push(start === '' ? line : start + data)
    }
    open = start
  }
  return lines.join('\n') + (open === '' ? '' : '"/>')
}

/** An SVG element that stands alone. */
export async function figureSvg(figure: Figure, { width, height }: Size, theme: Theme): Promise<string> {
  const canvas = new Canvas(width, height, { gpu: false })
  const context = canvas.getContext('2d')
  const labels = collectText(context)
  const decodeDashes = encodeDashes(context)
  simplifyCircles(context)
  const document = await drawn(figure, theme, canvas, () => canvas.toBuffer('svg'))
  const shapes = decodeDashes(document.toString())
    .replace(/^[^]*?<svg[^>]*>|<\/svg>\s*$/g, '')
    .replace(/(\.\d\d)\d+(?![\de])/g, '$1')
    .replace(/^\t+/gm, '')
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    `<title>${escapeMarkup(figure.title)}</title>`,
    `<rect width="${width}" height="${height}" fill="${PALETTES[theme].background}"/>`,
    `<g stroke-linejoin="round">${mergePaths(figure.x.range || figure.y.range ? shapes : withoutClipping(shapes))}</g>`,
    `<g font-family="DejaVu Sans, Verdana, sans-serif" font-size="${FONT_SIZE}">\n${labels.join('\n')}\n</g></svg>`,
  ].join('\n')
}
