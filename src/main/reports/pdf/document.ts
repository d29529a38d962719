import { buffer } from 'node:stream/consumers'
import PDFDocument from 'pdfkit'
import svgToPdf from 'svg-to-pdfkit'
import { VERSION } from '../../package.ts'
import type { Size } from '../drawing.ts'
import { FONT_NAMES, fontPath, type FontName } from '../fonts.ts'
import { codePointName, printable } from '../text.ts'

export type Document = PDFKit.PDFDocument

export const INK = { text: '#1c2128', muted: '#5b6470', rule: '#d5d9df' }
const POINTS_PER_PIXEL = 0.75

export interface TextStyle {
  font: FontName
  size: number
  colour?: string
  /** Between lines, in points. */
  lead?: number
}

export function createDocument(title: string, options: PDFKit.PDFDocumentOptions): Document {
  const info = { Title: printable(title), Creator: `Twoscale ${VERSION}` }
  // No first font: PDFKit would parse that file anew each time that it is chosen under another name.
  const document = new PDFDocument({ ...options, info, lang: 'en', font: '' })
  for (const name of FONT_NAMES) document.registerFont(name, fontPath(name))
  return document
}

export function finish(document: Document): Promise<Uint8Array> {
  document.end()
  return buffer(document)
}

/** A character that the current font lacks is given by its number, where PDFKit would draw an empty box. */
function showable(document: Document, text: string): string {
  const { font } = (document as unknown as { _font: { font: { hasGlyphForCodePoint(code: number): boolean } } })._font
  return text.replace(/[^\0-~]/gu, (character) =>
    font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0) ? character : codePointName(character),
  )
}

function prepare(document: Document, text: string, { font, size, colour = INK.text }: TextStyle): string {
  document.font(font).fontSize(size)
  document.fillColor(colour)
  return showable(document, printable(text).normalize())
}

export function textWidth(document: Document, text: string, { font, size }: TextStyle): number {
  document.font(font).fontSize(size)
  return document.widthOfString(showable(document, printable(text).normalize()))
}

export function textHeight(
  document: Document,
  text: string,
  { font, size, lead = 0 }: TextStyle,
  width: number,
): number {
  document.font(font).fontSize(size)
  return document.heightOfString(showable(document, printable(text).normalize()) || ' ', {
    width,
    lineGap: lead,
  })
}

/** Wraps at `options.width`, goes on to new pages, and leaves `document.y` below the text. */
export function writeText(
  document: Document,
  text: string,
  style: TextStyle,
  x: number,
  y: number,
  options: PDFKit.Mixins.TextOptions,
): void {
  document.text(prepare(document, text, style), x, y, { lineGap: style.lead ?? 0, ...options })
}

/** Goes on in another style from where a `continued` text ended. */
export function continueText(document: Document, text: string, style: TextStyle): void {
  document.text(prepare(document, text, style), { continued: false })
}

/** Draws an SVG element as vectors and real text. The size is in points. */
export function drawSvg(document: Document, svg: string, x: number, y: number, { width, height }: Size): void {
  document.font('regular')
  const sized = showable(document, svg).replace(/ width="[^"]*" height="[^"]*"/, ` width="${width}" height="${height}"`)
  svgToPdf(document, sized, x, y, { width, height, assumePt: true, fontCallback: () => 'regular' })
}

/** A PDF of one page that holds the drawing and nothing else. */
export function svgPage(svg: string, pixels: Size, title: string): Promise<Uint8Array> {
  const size = { width: POINTS_PER_PIXEL * pixels.width, height: POINTS_PER_PIXEL * pixels.height }
  const document = createDocument(title, { size: [size.width, size.height], margin: 0 })
  drawSvg(document, svg, 0, 0, size)
  return finish(document)
}
