import { createRequire } from 'node:module'
import MathJax from 'mathjax'

/** A formula as outlines. Sizes are in ex, the height of a small letter. */
export interface TypesetFormula {
  svg: string
  width: number
  height: number
}

const EX = 8
/** Longer formulas are broken into lines. */
const LINE_WIDTH = 96 * EX

let started: Promise<unknown> | undefined

export async function typesetFormula(tex: string, { breaks = true } = {}): Promise<TypesetFormula> {
  await (started ??= MathJax.init({
    // MathJax's own loader imports bare paths, and on Windows `C:/…` reads as an address of an unknown protocol.
    loader: {
      load: ['input/tex-base', '[tex]/ams', 'output/svg'],
      require: createRequire(import.meta.resolve('mathjax')),
    },
    tex: { packages: ['base', 'ams'], maxBuffer: Infinity },
    svg: { fontCache: 'none', displayOverflow: 'linebreak', displayAlign: 'left', linebreaks: { lineleading: 0.5 } },
  }))
  const container = await MathJax.tex2svgPromise(tex, {
    display: true,
    ex: EX,
    em: 2 * EX,
    containerWidth: breaks ? LINE_WIDTH : Number.MAX_SAFE_INTEGER,
  })
  const { adaptor } = MathJax.startup
  const svg = adaptor.serializeXML(adaptor.firstChild(container)).replace(/ data-[\w-]+="[^"]*"/g, '')
  const size = (side: string): number => Number(new RegExp(` ${side}="([\\d.]+)ex"`).exec(svg)?.[1] ?? 0)
  return { svg, width: size('width'), height: size('height') }
}
