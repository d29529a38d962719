import { typesetFormula } from '../equations.ts'
import type { PlacedBlock, PlacedFigure } from '../layout.ts'
import { introduces, lineGroups } from '../page-breaks.ts'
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

function panelHeight(document: Document, text: string, style: TextStyle): number {
  return textHeight(document, text, style, WIDTH - 2 * INSET) + 2 * INSET - (style.lead ?? 0)
}

function writePanel(document: Document, text: string, style: TextStyle, fill: string, edge?: string): void {
  const height = panelHeight(document, text, style)
  needRoom(document, height)
  const top = document.y
  const shown = Math.min(height, BOTTOM - top)
  document.rect(LEFT, top, WIDTH, shown).fill(fill)
  if (edge) document.rect(LEFT, top, 2, shown).fill(edge)
  writeText(document, text, style, LEFT + INSET, top + INSET, { width: WIDTH - 2 * INSET })
  document.y += INSET - (style.lead ?? 0)
}

function codeHeight(document: Document, lines: string[]): number {
  return lines.reduce((sum, line) => sum + textHeight(document, line, STYLES.code, WIDTH - 2 * INSET), 0)
}

/** Line by line, so that the shading follows the text from page to page. */
function writeCode(document: Document, text: string): void {
  const shade = (height: number): void =>
    void document.rect(LEFT, document.y, WIDTH, Math.min(height + 0.5, BOTTOM - document.y)).fill('#f4f5f7')
  const pad = (): void => {
    shade(INSET - 1)
    document.y += INSET - 1
  }
  pad()
  lineGroups(printable(text)).forEach((lines, i) => {
    // The block's lead has made room for the first.
    if (i > 0) needRoom(document, codeHeight(document, lines) + INSET)
    for (const line of lines) {
      shade(codeHeight(document, [line]))
      writeText(document, line || ' ', STYLES.code, LEFT + INSET, document.y, { width: WIDTH - 2 * INSET })
    }
  })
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

/** The room that must be left on a page for `blocks[index]` to start there, with what it introduces. */
export function leadOf(document: Document, blocks: PlacedBlock[], index: number): number {
  const block = blocks[index]
  switch (block.type) {
    case 'figures':
      return rowHeight(document, block.figures)
    case 'table':
      return tableLead(document, block.table, block.heading)
    case 'code':
      return codeHeight(document, lineGroups(printable(block.text))[0]) + 2 * INSET
    case 'warning':
      return panelHeight(document, block.text, STYLES.body)
    case 'paragraph':
    case 'subheading': {
      if (!introduces(block, blocks[index + 1])) return LEAST_LEAD
      const own = textHeight(document, block.text, block.type === 'paragraph' ? STYLES.body : STYLES.subheading, WIDTH)
      return own + 2 * GAP + leadOf(document, blocks, index + 1)
    }
    default:
      return LEAST_LEAD
  }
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

export async function writeBlocks(document: Document, blocks: PlacedBlock[]): Promise<void> {
  for (const [index, block] of blocks.entries()) {
    needRoom(document, leadOf(document, blocks, index))
    await writeContent(document, block)
    document.y += GAP
  }
}
