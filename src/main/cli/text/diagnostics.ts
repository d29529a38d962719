import { Source as Lines } from '../../../solver/model/source.ts'
import type { Diagnostic } from '../../../solver/types.ts'
import { widthOf } from './layout.ts'

/** The model that diagnostics point into. */
export interface Source {
  /** As the user gave it. */
  label: string
  modelText: string
}

/** Of a long line, so many characters are shown before the place and from it on. */
const CONTEXT = 60

/** In the form that compilers use, so that an editor can jump to the place. */
export function describeDiagnostics(diagnostics: Diagnostic[], source?: Source): string {
  if (diagnostics.length === 0) return ''
  const model = new Lines(source?.modelText ?? '')
  const described = diagnostics.map(({ severity, code, message, line, column, length }) => {
    const place = line ? `${[source?.label, line, column].filter(Boolean).join(':')}: ` : ''
    const headline = `${place}${severity}: ${message} [${code}]`
    const range = source && line && model.lines.at(line - 1)
    return range ? `${headline}\n${excerpt(model.slice(range), line, (column ?? 1) - 1, length ?? 1)}` : headline
  })
  return described.join('\n')
}

function excerpt(text: string, line: number, at: number, length: number): string {
  const flat = text.replaceAll('\t', ' ')
  const before = at > CONTEXT ? `…${flat.slice(at - CONTEXT, at)}` : flat.slice(0, at)
  const after = flat.length > at + CONTEXT ? `${flat.slice(at, at + CONTEXT)}…` : flat.slice(at)
  const gutter = `  ${line}`
  const carets = '^'.repeat(Math.max(1, widthOf(after.slice(0, length))))
  return `${gutter} | ${before}${after}\n${' '.repeat(gutter.length)} | ${' '.repeat(widthOf(before))}${carets}`
}
