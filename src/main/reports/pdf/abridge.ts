import { toCsv } from '../../../shared/csv.ts'
import { formatCount } from '../../../shared/format.ts'
import type { Report, Table } from '../../../shared/report/types.ts'

/** A table of more rows than fill four pages is cut to about one page. */
const ROWS = { most: 240, sampled: 50 }

export interface Attachment {
  fileName: string
  text: string
}

/** Evenly spread rows, and those in which a column of numbers is least or largest. */
function summaryRows({ columns, rows }: Table): string[][] {
  const kept = Array.from({ length: ROWS.sampled }, (_, i) => Math.round((i * (rows.length - 1)) / (ROWS.sampled - 1)))
  columns.forEach(({ numeric }, c) => {
    const numbers = numeric ? rows.map((row, n) => ({ n, value: parseFloat(row[c]) })) : []
    const sorted = numbers.filter(({ value }) => !Number.isNaN(value)).sort((a, b) => a.value - b.value)
    if (sorted.length > 0) kept.push(sorted[0].n, sorted.at(-1)!.n)
  })
  return [...new Set(kept)].sort((a, b) => a - b).map((n) => rows[n])
}

/** A number stays one, where as text its sign would be taken for the start of a formula. */
function wholeCsv({ columns, rows }: Table): string {
  const cellOf = (cell: string, c: number): string | number =>
    columns[c].numeric && cell !== '' && Number.isFinite(Number(cell)) ? Number(cell) : cell
  return toCsv({ columns: columns.map(({ label }) => label), rows: rows.map((row) => row.map(cellOf)) })
}

/** The report with its long tables summarised, and each of those whole, as a file. */
export function abridged(report: Report): { report: Report; attachments: Attachment[] } {
  const attachments: Attachment[] = []
  const summarised = (table: Table): Table => {
    const [rows, fileName] = [summaryRows(table), `${table.id}.csv`]
    attachments.push({ fileName, text: wholeCsv(table) })
    const note = `These are ${rows.length} of its ${formatCount(table.rows.length)} rows: evenly spread ones, and those with the least and the largest of each number. All are attached to this file as ${fileName}, and the CSV report has every digit.`
    return { ...table, rows, caption: `${table.caption} ${note}` }
  }
  const sections = report.sections.map((section) => ({
    ...section,
    blocks: section.blocks.map((block) =>
      block.type === 'table' && block.table.rows.length > ROWS.most
        ? { ...block, table: summarised(block.table) }
        : block,
    ),
  }))
  return { report: { ...report, sections }, attachments }
}
