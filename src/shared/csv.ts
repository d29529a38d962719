import { stringify } from 'csv-stringify/browser/esm/sync'

export type CsvCell = string | number | boolean | null | undefined

export interface DataTable {
  columns: string[]
  rows: CsvCell[][]
}

/** Excel reads a file as UTF-8 only if it starts with this; pandas and readr skip it. */
const BYTE_ORDER_MARK = '\uFEFF'

function cellText(cell: CsvCell): string {
  if (typeof cell === 'number') return Number.isFinite(cell) ? String(cell) : ''
  if (typeof cell === 'boolean') return cell ? 'TRUE' : 'FALSE'
  // A spreadsheet would run such text as a formula.
  return /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(cell ?? '') ? `'${cell}` : (cell ?? '')
}

/** Numbers keep every digit, and what is missing is empty. */
export function toCsv({ columns, rows }: DataTable): string {
  const records = [columns, ...rows].map((row) => row.map(cellText))
  const text = stringify(records, { record_delimiter: 'windows', quoted_match: /[\r\n;\t]/ })
  // Base R would make the mark part of the first column's name, so it is left out where it is not needed.
  return /[^\0-\x7f]/.test(text) ? BYTE_ORDER_MARK + text : text
}
