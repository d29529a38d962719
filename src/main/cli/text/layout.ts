import type { Table } from '../../../shared/report/types.ts'

const WIDE = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}]/gu
const ZERO_WIDTH = /[\p{Mn}\p{Cf}]/gu

/** The terminal columns that a text takes. */
export function widthOf(text: string): number {
  return /^[ -\u02ff]*$/.test(text) ? text.length : [...text.replace(ZERO_WIDTH, '').replace(WIDE, '  ')].length
}

/** Columns two spaces apart. Those whose numbers are in `right` align to the right. */
export function table(rows: string[][], right: number[] = []): string {
  const cells = rows.map((row) => row.map((cell) => cell.replace(/\s+/g, ' ')))
  const widths: number[] = []
  for (const row of cells)
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, widthOf(cell))))

  function pad(cell: string, column: number): string {
    const gap = ' '.repeat(widths[column] - widthOf(cell))
    return right.includes(column) ? gap + cell : cell + gap
  }
  return cells.map((row) => row.map(pad).join('  ').trimEnd()).join('\n')
}

type Optional = string | false | null | undefined

/** Labelled lines, without those that have nothing to say. */
export function facts(entries: Record<string, Optional>): string {
  return table(Object.entries(entries).flatMap(([label, value]) => (value ? [[label, value]] : [])))
}

export function paragraphs(...parts: Optional[]): string {
  return parts.filter(Boolean).join('\n\n')
}

/** `2031-05-04 13:07`, in the local time zone. */
export function localTime(iso: string): string {
  const time = new Date(iso)
  return new Date(+time - 60_000 * time.getTimezoneOffset()).toISOString().slice(0, 16).replace('T', ' ')
}

export function reportTable({ columns, rows }: Table): string {
  const numeric = columns.flatMap((column, index) => (column.numeric ? [index] : []))
  return table([columns.map(({ label }) => label), ...rows], numeric)
}

export function captioned(content: Table): string {
  return `${content.title}\n${reportTable(content)}\n${wrap(content.caption)}`
}

/** Breaks prose into lines of a readable length. */
export function wrap(text: string, indent = ''): string {
  return text.replace(/(?=.{89})(.{1,88}) /g, `$1\n${indent}`)
}

export function bullets(items: string[]): string {
  return items.map((item) => `- ${wrap(item, '  ')}`).join('\n')
}
