/** The page of a report, and the flow of text down it. */
import { continueText, INK, textHeight, writeText, type Document, type TextStyle } from './document.ts'

/** A4, in points. */
export const PAGE = { width: 595.28, height: 841.89, margin: 56 }
export const LEFT = PAGE.margin
export const WIDTH = PAGE.width - 2 * PAGE.margin
export const BOTTOM = PAGE.height - PAGE.margin
/** Between blocks. */
export const GAP = 7

export const STYLES = {
  title: { font: 'bold', size: 17, lead: 2 },
  heading: { font: 'bold', size: 11.5 },
  subheading: { font: 'bold', size: 9 },
  body: { font: 'regular', size: 8.8, lead: 2.4 },
  muted: { font: 'regular', size: 8.8, lead: 2.4, colour: INK.muted },
  result: { font: 'regular', size: 13, lead: 2 },
  caption: { font: 'regular', size: 7.4, lead: 1.4, colour: INK.muted },
  captionHeading: { font: 'bold', size: 7.4, lead: 1.4 },
  cell: { font: 'narrow', size: 7.4 },
  header: { font: 'narrowBold', size: 7.4 },
  code: { font: 'mono', size: 7.4, lead: 1.8 },
} satisfies Record<string, TextStyle>

/** Starts a new page unless this one has so much room left, or is still empty. Says whether it did. */
export function needRoom(document: Document, height: number): boolean {
  if (document.y + height <= BOTTOM || document.y <= PAGE.margin) return false
  document.addPage()
  return true
}

export function flowText(document: Document, text: string, style: TextStyle, indent = 0): void {
  needRoom(document, Math.min(textHeight(document, text, style, WIDTH - indent), 3 * style.size))
  writeText(document, text, style, LEFT + indent, document.y, { width: WIDTH - indent })
}

export function rule(document: Document, y: number, width: number, thickness: number, colour = INK.text): void {
  document
    .moveTo(LEFT, y)
    .lineTo(LEFT + width, y)
    .lineWidth(thickness)
    .stroke(colour)
}

export interface Caption {
  heading: string
  text: string
}

/** An upper bound, since only the heading is bold. */
export function captionHeight(document: Document, { heading, text }: Caption, width: number): number {
  return textHeight(document, `${heading} ${text}`, STYLES.captionHeading, width)
}

export function writeCaption(
  document: Document,
  { heading, text }: Caption,
  x: number,
  y: number,
  width: number,
): void {
  writeText(document, `${heading} `, STYLES.captionHeading, x, y, { width, continued: true })
  continueText(document, text, STYLES.caption)
}
