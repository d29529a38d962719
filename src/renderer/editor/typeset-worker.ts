/** Turns TeX into SVG away from the page's thread, with the typesetter that the reports use. */
import { liteAdaptor } from '@mathjax/src/js/adaptors/liteAdaptor.js'
import { RegisterHTMLHandler } from '@mathjax/src/js/handlers/html.js'
import { TeX } from '@mathjax/src/js/input/tex.js'
import '@mathjax/src/js/input/tex/ams/AmsConfiguration.js'
import '@mathjax/src/js/input/tex/textmacros/TextMacrosConfiguration.js'
import type ParseOptions from '@mathjax/src/js/input/tex/ParseOptions.js'
import { mathjax } from '@mathjax/src/js/mathjax.js'
import { SVG } from '@mathjax/src/js/output/svg.js'
import type { Formula } from '../../solver/model/latex.ts'

export interface TypesetRequest {
  formulas: Formula[]
  /** The width at which a line breaks, in ex. */
  width: number
}

export interface TypesetFormula extends Formula {
  svg: string | null
}

const EX = 8
/** The priority of a filter whose attributes are to reach the whole formula. */
const BEFORE_INHERITANCE = -10

// Ten megabytes of further glyphs stay out of the app: MathJax then draws those letters in a system font.
mathjax.asyncLoad = () => undefined
mathjax.asyncIsSynchronous = true

const adaptor = liteAdaptor()
RegisterHTMLHandler(adaptor)
const page = mathjax.document('', {
  InputJax: new TeX({
    packages: ['base', 'ams', 'textmacros'],
    formatError: (_: unknown, error: Error) => raise(error),
  }),
  OutputJax: new SVG({ fontCache: 'none', displayOverflow: 'linebreak', displayAlign: 'left' }),
})

// The later lines of a broken formula hang.
page.inputJax[0].postFilters.add((filtered) => {
  const { root } = (filtered as { data: ParseOptions }).data
  root.attributes.setList({ indentalign: 'left', indentshift: '1.5em', indentshiftfirst: '0em' })
}, BEFORE_INHERITANCE)

function raise(error: Error): never {
  throw error
}

/** Null for TeX that cannot be set. */
function toSvg(tex: string, width: number): string | null {
  try {
    const set = page.convert(tex, { display: true, em: 2 * EX, ex: EX, containerWidth: width * EX })
    // The page labels the formula as a whole.
    for (const svg of adaptor.tags(set, 'svg')) adaptor.setAttribute(svg, 'aria-hidden', 'true')
    return adaptor.innerHTML(set)
  } catch {
    return null
  }
}

/** Typing changes one formula at a time, so the last request's results serve for nearly all of the next. */
let known = new Map<string, TypesetFormula['svg']>()

onmessage = ({ data: { formulas, width } }: MessageEvent<TypesetRequest>) => {
  const key = ({ tex }: Formula): string => `${width} ${tex}`
  const set = formulas.map((formula) => ({ ...formula, svg: known.get(key(formula)) ?? toSvg(formula.tex, width) }))
  known = new Map(set.map((formula) => [key(formula), formula.svg]))
  postMessage(set)
}
