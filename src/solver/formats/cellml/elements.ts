/** Which elements a CellML file may hold, and what it says about itself. */
import { readDecimal } from '../formula.ts'
import { MATHML } from '../mathml.ts'
import { oneLine, quote, REMEDY, unsupported } from '../refusal.ts'
import type { Translation } from '../translation.ts'
import { descendants, textOf, unknownElement, type Element } from '../xml.ts'

const CELLML = /^http:\/\/www\.cellml\.org\/cellml\/(\d\.\d)#?$/

export function versionOf({ namespace }: Element): string | undefined {
  return CELLML.exec(namespace)?.[1]
}

/** An element's children by name. Those of other namespaces are remarks, which CellML forbids to change the meaning. */
export function contentOf<Name extends string>(parent: Element, names: Name[]): Record<Name, Element[]> {
  const content = new Map<string, Element[]>(names.map((name) => [name, []]))
  for (const child of parent.children) {
    const isRemark = child.namespace && child.namespace !== MATHML && !versionOf(child)
    if (!isRemark) (content.get(child.name) ?? refuse(child, parent)).push(child)
  }
  return Object.fromEntries(content) as Record<Name, Element[]>
}

function refuse(element: Element, parent: Element): never {
  const { name, line, attributes } = element
  const address = Object.entries(attributes).find(([key]) => key.endsWith('href'))?.[1] ?? ''
  if (name === 'import') unsupported(line, `the <import> of ${quote(address)}`, REMEDY.import)
  if (name === 'reaction') unsupported(line, 'the element <reaction>', 'Write its rates as equations.')
  unknownElement(element, parent.name)
}

/** Takes the title, the paper and the length of a simulation from the metadata that most published files share. */
export function describeModel(model: Element, translation: Translation): void {
  const all = descendants(model)
  const first = (name: string, within = all): string => {
    const element = within.find((candidate) => candidate.name === name)
    return element ? oneLine(textOf(element)) : ''
  }
  const article = all.find(({ name }) => name === 'articleinfo')
  const name = model.attributes.name ?? ''
  translation.title = (article && first('title', article.children)) || name
  const pubMed = first('Pubmed_id')
  if (translation.title !== name) translation.source.push(`Model: ${name}`)
  if (pubMed) translation.source.push(`PubMed: ${pubMed}`)
  const end = readDecimal(first('endingValue'))
  if (end !== null && end > 0 && end < Infinity) translation.unpacedHorizon = end
}

/** Whether the metadata marks a variable as the potential of the cell's membrane. */
export function isMembranePotential({ attributes }: Element): boolean {
  return (attributes['cmeta:id'] ?? attributes.id) === 'membrane_voltage'
}
