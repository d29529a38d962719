import type { Table } from '../../../shared/report/types.ts'
import { fitTable, type TablePart } from '../layout.ts'
import { textHeight, textWidth, writeText, type Document, type TextStyle } from './document.ts'
import { captionHeight, GAP, LEFT, needRoom, rule, STYLES, WIDTH, writeCaption } from './page.ts'

const COLUMN_GAP = 8
const PADDING = 2
/** So that rounding cannot wrap a cell that has exactly the width of its column. */
const SLACK = 0.5
const STRIPE = '#f4f5f7'
/** A table with no more rows than this stays on one page. */
const SHORT = 12
const ROW_HEIGHT = 13

function rowHeight(document: Document, { widths }: TablePart, cells: string[], style: TextStyle): number {
  return 2 * PADDING + Math.max(...cells.map((cell, i) => textHeight(document, cell, style, widths[i] + SLACK)))
}

function writeRow(document: Document, part: TablePart, cells: string[], style: TextStyle, height: number): void {
  const top = document.y
  let x = LEFT
  cells.forEach((cell, i) => {
    const width = part.widths[i] + SLACK
    const y =
      style === STYLES.header ? top + height - PADDING - textHeight(document, cell, style, width) : top + PADDING
    writeText(document, cell, style, x, y, { width, align: part.columns[i].numeric ? 'right' : 'left' })
    x += part.widths[i] + COLUMN_GAP
  })
  document.y = top + height
}

function writePart(document: Document, part: TablePart): void {
  const width = part.widths.reduce((sum, column) => sum + column + COLUMN_GAP, SLACK - COLUMN_GAP)
  const labels = part.columns.map(({ label }) => label)
  const headerHeight = rowHeight(document, part, labels, STYLES.header) + PADDING
  const writeHeader = (): void => {
    rule(document, document.y, width, 0.8)
    writeRow(document, part, labels, STYLES.header, headerHeight)
    rule(document, document.y, width, 0.4)
  }
  needRoom(document, headerHeight + 2 * ROW_HEIGHT)
  writeHeader()
  part.rows.forEach((cells, n) => {
    const height = rowHeight(document, part, cells, STYLES.cell)
    if (needRoom(document, height)) writeHeader()
    if (n % 2 === 1) document.rect(LEFT, document.y, width, height).fill(STRIPE)
    writeRow(document, part, cells, STYLES.cell, height)
  })
  rule(document, document.y, width, 0.8)
  document.y += 1.6 * GAP
}

/** The room that must be left on a page for the table to start there. */
export function tableLead(document: Document, table: Table, heading: string): number {
  const rows = table.rows.length <= SHORT ? table.rows.length : 4
  return captionHeight(document, { heading, text: table.caption }, WIDTH) + (rows + 3) * ROW_HEIGHT
}

export function writeTable(document: Document, table: Table, heading: string): void {
  const measure = (text: string, header: boolean): number =>
    textWidth(document, header ? `${text} ` : text, header ? STYLES.header : STYLES.cell)
  document.y += GAP / 2
  writeCaption(document, { heading, text: table.caption }, LEFT, document.y, WIDTH)
  document.y += GAP / 2
  for (const part of fitTable(table, { width: WIDTH, gap: COLUMN_GAP, measure })) writePart(document, part)
}
