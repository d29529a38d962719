import type { Report, Table } from '../../shared/report/types.ts'
import { typesetFormula } from './equations.ts'
import { STYLE } from './html-style.ts'
import { placeSections, type PlacedBlock, type PlacedFigure, type PlacedSection } from './layout.ts'
import { escapeMarkup, paragraphsOf } from './text.ts'

/** The file can neither run a script nor fetch anything, whatever it holds. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'"

/** A cell of no more characters is not wrapped. */
const SHORT_CELL = 16

function element(tag: string, text: string, className?: string): string {
  return `<${tag}${className ? ` class="${className}"` : ''}>${escapeMarkup(text)}</${tag}>`
}

function figureHtml({ figure, heading, svg }: PlacedFigure): string {
  return `<figure>${svg}<figcaption class="caption">${element('b', heading)} ${escapeMarkup(figure.caption)}</figcaption></figure>`
}

function tableHtml({ caption, columns, rows }: Table, heading: string): string {
  const row = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((cell, i) => element(tag, cell, columns[i].numeric ? 'number' : cell.length <= SHORT_CELL ? 'short' : undefined)).join('')}</tr>`
  return [
    `<p class="caption above">${element('b', heading)} ${escapeMarkup(caption)}</p>`,
    `<div class="scroll" tabindex="0" role="group" aria-label="${escapeMarkup(heading)}"><table>`,
    `<thead>${row(
      'th',
      columns.map(({ label }) => label),
    )}</thead><tbody>`,
    ...rows.map((cells) => row('td', cells)),
    '</tbody></table></div>',
  ].join('\n')
}

async function formulaHtml(tex: string): Promise<string> {
  const { svg } = await typesetFormula(tex)
  return `<div class="formula">${svg.replace('<svg', () => `<svg aria-label="${escapeMarkup(tex)}"`)}</div>`
}

async function blockHtml(block: PlacedBlock): Promise<string> {
  switch (block.type) {
    case 'paragraph':
      return element('p', block.text)
    case 'subheading':
      return element('h3', block.text)
    case 'warning':
      return element('p', block.text, 'warning')
    case 'result':
      return `<p class="result">${escapeMarkup(block.goal)} = ${element('b', block.value)}</p>`
    case 'list':
      return `<ul>${block.items.map((item) => element('li', item)).join('\n')}</ul>`
    case 'facts':
      return `<dl>${block.facts.map(([name, value]) => element('dt', name) + element('dd', value)).join('\n')}</dl>`
    case 'code':
      return element('pre', block.text)
    case 'equations':
      return (await Promise.all(block.tex.map(formulaHtml))).join('\n')
    case 'table':
      return tableHtml(block.table, block.heading)
    case 'figures':
      return `<div class="figures">${block.figures.map(figureHtml).join('\n')}</div>`
  }
}

async function sectionHtml({ id, title, blocks }: PlacedSection): Promise<string> {
  return [
    `<section id="${id}">`,
    element('h2', title),
    ...(await Promise.all(blocks.map(blockHtml))),
    '</section>',
  ].join('\n')
}

export async function reportHtml(report: Report): Promise<string> {
  const sections = await Promise.all((await placeSections(report)).map(sectionHtml))
  return [
    '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    element('title', report.title),
    `<style>${STYLE}</style>\n</head>\n<body>\n<main>`,
    element('h1', report.title),
    `<p class="subtitle">${report.subtitle
      .split(/(?<= · )/)
      .map((part) => element('span', part))
      .join('')}</p>`,
    ...paragraphsOf(report.notes).map((text) => element('p', text, 'notes')),
    ...sections,
    '</main>\n</body>\n</html>\n',
  ].join('\n')
}
