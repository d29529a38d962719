// Its build for Node declares a `require`, as the bundler does too, and the chunk would not load.
import { strToU8, zipSync } from 'fflate/browser'
import { toCsv } from '../../../shared/csv.ts'
import { figureCsv } from '../../../shared/figures/data.ts'
import type { Report } from '../../../shared/report/types.ts'
import { PAPER, versionsOf } from '../content/provenance.ts'
import { tidyTable } from '../data.ts'
import { typesetFormula } from '../equations.ts'
import { placeSections, type PlacedBlock } from '../layout.ts'
import { svgPage } from '../pdf/document.ts'
import type { Subject } from '../subject.ts'
import { documentTex } from './document.ts'
import { escapeLatex } from './escape.ts'
import { tableTex } from './table.ts'

type File = [path: string, content: string | Uint8Array]

/** The line of the report's page, in ex. */
const LINE_WIDTH = 100
const PIXELS_PER_EX = 5.8

function bibliography({ runs }: Subject): string {
  return `@misc{LautschRichter,
  author = {${PAPER.authors.join(' and ')}},
  title = {${PAPER.title}},
}

@misc{Twoscale,
  author = {{The Twoscale authors}},
  title = {Twoscale},
  note = {Version ${escapeLatex(versionsOf(runs))}},
}
`
}

async function filesOf(block: PlacedBlock): Promise<File[]> {
  if (block.type === 'table') return [[`tables/${block.table.id}.tex`, tableTex(block.table)]]
  const files: File[] = []
  for (const { figure, svg, size } of block.type === 'figures' ? block.figures : [])
    files.push(
      [`figures/${figure.id}.pdf`, await svgPage(svg, size, figure.title)],
      [`data/${figure.id}.csv`, figureCsv(figure)],
    )
  return files
}

/** TeX breaks a formula only outside all braces and \left … \right, so each such group is measured as a whole. */
async function isOverlong(tex: string): Promise<boolean> {
  const unbreakable = /\\left|\\frac|\\sqrt|\\begin/.test(tex) ? widestGroup(tex) : ''
  return unbreakable !== '' && (await typesetFormula(unbreakable, { breaks: false })).width > LINE_WIDTH
}

/** The longest stretch between two signs at which TeX may break. */
function widestGroup(tex: string): string {
  const terms = ['']
  let depth = 0
  for (const token of tex.match(/\\[A-Za-z]+|\\.|./g) ?? []) {
    if (['{', '\\left', '\\begin'].includes(token)) depth++
    if (['}', '\\right', '\\end'].includes(token)) depth--
    if (depth === 0 && '+-='.includes(token)) terms.push('')
    else terms[terms.length - 1] += token
  }
  return terms.reduce((longest, term) => (term.length > longest.length ? term : longest))
}

async function formulaFile([tex, path]: [string, string]): Promise<File> {
  const { svg, width, height } = await typesetFormula(tex)
  const scale = PIXELS_PER_EX * Math.min(1, LINE_WIDTH / width)
  return [path, await svgPage(svg, { width: scale * width, height: scale * height }, 'Formula')]
}

/** The document, its tables and figures in files of their own, the data behind them, and the models. */
export async function reportBundle(report: Report, subject: Subject): Promise<Uint8Array> {
  const sections = await placeSections(report)
  const blocks = sections.flatMap((section) => section.blocks)
  const pictures = new Map<string, string>()
  for (const tex of blocks.flatMap((block) => (block.type === 'equations' ? block.tex : [])))
    if (!pictures.has(tex) && (await isOverlong(tex))) pictures.set(tex, `formulas/${pictures.size + 1}.pdf`)
  const files: File[] = [
    ['report.tex', documentTex(report, sections, pictures)],
    ['references.bib', bibliography(subject)],
    ['runs.csv', toCsv(tidyTable(subject))],
    ...subject.models.map(({ fileName, text }): File => [fileName, text]),
    ...(await Promise.all([...pictures].map(formulaFile))),
    ...(await Promise.all(blocks.map(filesOf))).flat(),
  ]
  return zipSync(
    Object.fromEntries(
      files.map(([path, content]) => [path, typeof content === 'string' ? strToU8(content) : content]),
    ),
  )
}
