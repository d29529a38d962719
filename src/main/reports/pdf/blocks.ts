import { typesetFormula } from '../equations.ts'
import type { PlacedBlock, PlacedFigure } from '../layout.ts'
import { printable } from '../text.ts'
import { drawSvg, INK, textHeight, writeText, type Document, type TextStyle } from './document.ts'
import { BOTTOM, captionHeight, flowText, GAP, LEFT, needRoom, PAGE, STYLES, WIDTH, writeCaption } from './page.ts'
import { tableLead, writeTable } from './table.ts'

const INSET = 7
const INDENT = 14
const NAME_WIDTH = 72
const POINTS_PER_EX = 4.5
/** A few lines, so that no heading stands alone at the foot of a page. */
const LEAST_LEAD = 40

function writePanel(document: Document, text: string, style: TextStyle, fill: string, edge?: string): void {
  const height = textHeight(document, text, style, WIDTH - 2 * INSET) + 2 * INSET - (style.lead ?? 0)
  needRoom(document, height)
  const top = document.y
  const shown = Math.min(height, BOTTOM - top)
  document.rect(LEFT, top, WIDTH, shown).fill(fill)
  if (edge) document.rect(LEFT, top, 2, shown).fill(edge)
  writeText(document, text, style, LEFT + INSET, top + INSET, { width: WIDTH - 2 * INSET })
  document.y += INSET - (style.lead ?? 0)
}

/** Line by line, so that the shading follows the text from page to page. */
function writeCode(document: Document, text: string): void {
  const width = WIDTH - 2 * INSET
  const shade = (height: number): void =>
    void document.rect(LEFT, document.y, WIDTH, Math.min(height + 0.5, BOTTOM - document.y)).fill('#f4f5f7')
  const pad = (): void => {
    shade(INSET - 1)
    document.y += INSET - 1
  }
  pad()
  for (const line of printable(text).split('\n')) {
    const height = textHeight(document, line, STYLES.code, width)
    needRoom(document, height + INSET)
    shade(height)
    writeText(document, line || ' ', STYLES.code, LEFT + INSET, document.y, { width })
  }
  pad()
}

function writeHanging(document: Document, label: string, text: string, indent: number): void {
  needRoom(document, Math.min(textHeight(document, text, STYLES.body, WIDTH - indent), LEAST_LEAD))
  const top = document.y
  writeText(document, label, STYLES.muted, LEFT, top, { width: indent })
  writeText(document, text, STYLES.body, LEFT + indent, top, { width: WIDTH - indent })
  document.y += 2
}

async function writeFormula(document: Document, tex: string): Promise<void> {
  const formula = await typesetFormula(tex)
  const scale = Math.min(POINTS_PER_EX, (WIDTH - INDENT) / formula.width, (BOTTOM - PAGE.margin) / formula.height)
  const size = { width: scale * formula.width, height: scale * formula.height }
  needRoom(document, size.height)
  const top = document.y
  drawSvg(document, formula.svg.replaceAll('currentColor', INK.text), LEFT + INDENT, top, size)
  document.y = top + size.height + GAP
}

/** Where a figure of a row and its caption go across the page. */
function columnOf(
  figures: PlacedFigure[],
  index: number,
): { x: number; width: number; height: number; captionWidth: number } {
  const { share, size } = figures[index]
  const width = share * WIDTH
  const alone = figures.length === 1
  const x = LEFT + (WIDTH - width) * (alone ? 0.5 : index)
  return { x, width, height: (width * size.height) / size.width, captionWidth: alone ? WIDTH : width }
}

function rowHeight(document: Document, figures: PlacedFigure[]): number {
  const heights = figures.map(({ figure, heading }, i) => {
    const { height, captionWidth } = columnOf(figures, i)
    return height + 3 + captionHeight(document, { heading, text: figure.caption }, captionWidth)
  })
  return Math.max(...heights)
}

function writeFigures(document: Document, figures: PlacedFigure[]): void {
  const top = document.y
  const bottoms = figures.map(({ figure, heading, svg }, i) => {
    const { x, captionWidth, ...size } = columnOf(figures, i)
    drawSvg(document, svg, x, top, size)
    writeCaption(
      document,
      { heading, text: figure.caption },
      figures.length === 1 ? LEFT : x,
      top + size.height + 3,
      captionWidth,
    )
    return document.y
  })
  document.y = Math.max(...bottoms) + GAP / 2
}

/** The room that must be left on a page for a block to start there. */
export function leadOf(document: Document, block: PlacedBlock): number {
  if (block.type === 'figures') return rowHeight(document, block.figures)
  if (block.type === 'table') return tableLead(document, block.table, block.heading)
  return block.type === 'subheading' ? 2 * LEAST_LEAD : LEAST_LEAD
}

async function writeContent(document: Document, block: PlacedBlock): Promise<void> {
  switch (block.type) {
    case 'paragraph':
      return flowText(document, block.text, STYLES.body)
    case 'subheading':
      document.y += GAP / 2
      return flowText(document, block.text, STYLES.subheading)
    case 'warning':
      return writePanel(document, block.text, STYLES.body, '#fcf1f0', '#b3261e')
    case 'result':
      return writePanel(document, `${block.goal} = ${block.value}`, STYLES.result, '#eef5fa')
    case 'list':
      return block.items.forEach((item) => writeHanging(document, '•', item, INDENT))
    case 'facts':
      return block.facts.forEach(([name, value]) => writeHanging(document, name, value, NAME_WIDTH))
    case 'code':
      return writeCode(document, block.text)
    case 'table':
      return writeTable(document, block.table, block.heading)
    case 'figures':
      return writeFigures(document, block.figures)
    case 'equations':
      for (const tex of block.tex) await writeFormula(document, tex)
  }
}

export async function writeBlock(document: Document, block: PlacedBlock): Promise<void> {
  needRoom(document, leadOf(document, block))
  await writeContent(document, block)
  document.y += GAP
}
