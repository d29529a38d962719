/** A Markdown table, padded so that it also reads well in a terminal. */
export function table(header: string[], rows: string[][]): string {
  const widths = header.map((_, i) => Math.max(3, ...[header, ...rows].map((row) => row[i].length)))
  const line = (cells: string[]): string => `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`
  return [header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n')
}

/** Two digits, or as many as there are before the point; a power of ten outside 0.01 to a million. */
export function figure(value: number): string {
  if (Number.isNaN(value)) return '–'
  const size = Math.abs(value)
  if (size === 0) return '0'
  if (size < 0.01 || size >= 1e6) return value.toExponential(1).replace(/(\.0)?e\+?/, 'e')
  return size >= 10 ? Math.round(value).toLocaleString('en') : value.toPrecision(2)
}

export const duration = (seconds: number): string =>
  seconds < 0.9995 ? `${figure(1000 * seconds)} ms` : `${figure(seconds)} s`

export const count = (value: number): string => (Number.isNaN(value) ? '–' : value.toLocaleString('en'))
