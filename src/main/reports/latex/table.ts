import type { Table } from '../../../shared/report/types.ts'
import { fitTable, type TablePart } from '../layout.ts'
import { escapeLatex } from './escape.ts'

/** Estimates for Latin Modern at 8 pt on the report's page, in points. */
const LINE_WIDTH = 483
const METRICS = { width: 0.975 * LINE_WIDTH, gap: 8, character: 4.35, superscript: 3.5 }
/** A table with more rows than this is set to run over pages. */
const LONG = 40

function measure(original: string): number {
  const text = original.replace(/[^\0-~]/gu, (character) => /\[U\+\w+\]/.exec(escapeLatex(character))?.[0] ?? character)
  const raised = text.replace(/[^⁰¹²³⁴-⁹]/g, '').length
  const narrow = text.replace(/[^.,: il]/g, '').length
  const wide = text.replace(/[^−×±%mwA-Z]/g, '').length
  return METRICS.character * (text.length - raised - 0.42 * narrow + 0.55 * wide) + METRICS.superscript * raised
}

function columnSpecifier({ columns, rows, widths }: TablePart, i: number): string {
  const { label, numeric } = columns[i]
  const fits = (text: string): boolean => measure(text) <= widths[i] + 0.01
  if (numeric) return 'r'
  if (fits(label) && rows.every((row) => fits(row[i]))) return 'l'
  return `>{\\raggedright\\arraybackslash}p{${(widths[i] / LINE_WIDTH).toFixed(3)}\\linewidth}`
}

function headerTex({ columns, widths }: TablePart): string {
  const labels = columns.map(({ label, numeric }, i) =>
    numeric && measure(label) > widths[i] + 0.01
      ? `\\parbox[b]{${Math.ceil(widths[i])}pt}{\\raggedleft ${escapeLatex(label)}}`
      : escapeLatex(label),
  )
  return `\\toprule\n${labels.join(' & ')} \\\\\n\\midrule`
}

function partTex(part: TablePart, environment: 'tabular' | 'longtable', caption: string): string {
  const header = headerTex(part)
  return [
    `\\begin{${environment}}{@{}${part.columns.map((_, i) => columnSpecifier(part, i)).join('')}@{}}`,
    environment === 'tabular'
      ? header
      : `${caption && `${caption} \\\\\n`}${header}\n\\endfirsthead\n${header}\n\\endhead`,
    ...part.rows.map((row) => `${row.map(escapeLatex).join(' & ')} \\\\`),
    `\\bottomrule\n\\end{${environment}}`,
  ].join('\n')
}

export function captionTex(title: string, text: string, label: string): string {
  return `\\caption{\\textbf{${escapeLatex(title)}.} ${escapeLatex(text)}}\\label{${label}}`
}

/** A file for \input: a float, or a longtable where one page may not hold the rows. */
export function tableTex(table: Table): string {
  const parts = fitTable(table, { ...METRICS, measure })
  const caption = captionTex(table.title, table.caption, `tab:${table.id}`)
  const setup = `\\footnotesize\\setlength{\\tabcolsep}{${METRICS.gap / 2}pt}`
  const preface = '% Needs \\usepackage[T1]{fontenc}\\usepackage{array,booktabs,longtable}'
  if (parts.length * (table.rows.length + 3) > LONG + 3)
    return [
      preface,
      `{${setup}`,
      ...parts.map(
        (part, i) => partTex(part, 'longtable', i === 0 ? caption : '') + (i > 0 ? '\\addtocounter{table}{-1}' : ''),
      ),
      '}\n',
    ].join('\n')
  const tabulars = parts.map((part) => partTex(part, 'tabular', '')).join('\\par\\medskip\n')
  return [preface, '\\begin{table}[htbp]\n\\centering', caption, `\\medskip${setup}`, tabulars, '\\end{table}\n'].join(
    '\n',
  )
}
