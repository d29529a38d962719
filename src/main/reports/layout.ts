/** What the paged formats share: numbered and drawn figures in rows, typeset numbers, and tables that fit. */
import type { Figure } from '../../shared/figures/types.ts'
import { typeset } from '../../shared/format.ts'
import type { Block, Report, Table } from '../../shared/report/types.ts'
import { figureSize, figureSvg, legendRows, type Size } from './drawing.ts'

export interface PlacedFigure {
  figure: Figure
  /** As in `Figure 3. Adjoint.` */
  heading: string
  /** Of the width of the text. */
  share: number
  size: Size
  svg: string
}

export type PlacedBlock =
  | Exclude<Block, { type: 'figure' | 'table' }>
  | { type: 'table'; table: Table; heading: string }
  /** One row. */
  | { type: 'figures'; figures: PlacedFigure[] }

export interface PlacedSection {
  id: string
  title: string
  blocks: PlacedBlock[]
}

/** Figures are drawn for a text of this width in pixels, so that their type has one size throughout. */
const TEXT_WIDTH = 800
const HALF: Size = { width: 388, height: 260 }
const ALONE: Size = { width: 580, height: 290 }
const FULL: Size = { width: TEXT_WIDTH, height: 300 }
const STACKED: Size = { width: TEXT_WIDTH, height: 220 }

function fitsHalf(block: Block | undefined): block is Block & { type: 'figure' } {
  return (
    block?.type === 'figure' &&
    !block.figure.valueLabel &&
    !block.figure.stacked &&
    legendRows(block.figure, HALF.width) <= 3
  )
}

async function drawRow(figures: Figure[], first: number): Promise<PlacedFigure[]> {
  const base =
    figures.length > 1 ? HALF : figures[0].stacked ? STACKED : legendRows(figures[0], ALONE.width) > 2 ? FULL : ALONE
  const size = { ...base, height: Math.max(...figures.map((figure) => figureSize(figure, base).height)) }
  return Promise.all(
    figures.map(async (figure, i) => ({
      figure,
      heading: `Figure ${first + i}. ${figure.title}.`,
      share: size.width / TEXT_WIDTH,
      size,
      svg: await figureSvg(figure, size, 'light'),
    })),
  )
}

function typesetTable(table: Table): Table {
  return {
    ...table,
    rows: table.rows.map((row) => row.map((cell, i) => (table.columns[i].numeric ? typeset(cell) : cell))),
  }
}

export async function placeSections({ sections }: Report): Promise<PlacedSection[]> {
  const counts = { figures: 0, tables: 0 }
  const placed: PlacedSection[] = []
  for (const section of sections) {
    const blocks: PlacedBlock[] = []
    for (let i = 0; i < section.blocks.length; i++) {
      const [block, next] = [section.blocks[i], section.blocks[i + 1]]
      if (block.type === 'figure') {
        const row = fitsHalf(block) && fitsHalf(next) ? [block.figure, next.figure] : [block.figure]
        blocks.push({ type: 'figures', figures: await drawRow(row, counts.figures + 1) })
        counts.figures += row.length
        i += row.length - 1
      } else if (block.type === 'table') {
        blocks.push({
          type: 'table',
          table: typesetTable(block.table),
          heading: `Table ${++counts.tables}. ${block.table.title}.`,
        })
      } else blocks.push(block)
    }
    placed.push({ ...section, blocks })
  }
  return placed
}

/** Some of a table's columns, with the width of each. */
export interface TablePart extends Pick<Table, 'columns' | 'rows'> {
  widths: number[]
}

export interface TableMetrics {
  /** Of the text; the others are in the same unit. */
  width: number
  gap: number
  measure: (text: string, header: boolean) => number
}

/** A column of text is not squeezed below this share of the width. */
const NARROWEST = 0.125

function columnWidths(
  { columns, rows }: Table,
  { width, measure }: TableMetrics,
): { least: number; natural: number }[] {
  return columns.map(({ label, numeric }, i) => {
    const cells = rows.reduce((widest, row) => Math.max(widest, measure(row[i], false)), 0)
    const word = Math.max(...label.split(' ').map((part) => measure(part, true)))
    const natural = Math.max(cells, measure(label, true))
    const least = numeric ? Math.max(cells, word) : Math.min(natural, NARROWEST * width)
    return { least: Math.min(least, width / 3), natural }
  })
}

/** Wraps text where it must. A table that is still too wide is cut into parts that each repeat its first column. */
export function fitTable(table: Table, metrics: TableMetrics): TablePart[] {
  const sizes = columnWidths(table, metrics)
  const total = (group: number[], key: 'least' | 'natural'): number =>
    group.reduce((sum, i) => sum + sizes[i][key] + metrics.gap, -metrics.gap)
  const groups = [[0]]
  for (let i = 1; i < sizes.length; i++) {
    const group = groups[groups.length - 1]
    if (total([...group, i], 'least') <= metrics.width) group.push(i)
    else groups.push([0, i])
  }
  return groups.map((group) => {
    const [least, natural] = [total(group, 'least'), total(group, 'natural')]
    const stretch = natural <= metrics.width ? 1 : (metrics.width - least) / (natural - least)
    return {
      columns: group.map((i) => table.columns[i]),
      rows: table.rows.map((row) => group.map((i) => row[i])),
      widths: group.map((i) => sizes[i].least + stretch * (sizes[i].natural - sizes[i].least)),
    }
  })
}
