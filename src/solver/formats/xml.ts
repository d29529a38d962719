/** XML as a tree with namespaces and lines. No entity is expanded but XML's own five, and nothing is fetched. */
import { parseXml, XmlDocumentType, XmlElement, XmlError, XmlText, type XmlDocument } from '@rgrove/parse-xml'
import { MAX_FILE_DEPTH } from './limits.ts'
import { malformed, quote, tooLarge, unsupported } from './refusal.ts'

export interface Element {
  /** Without its prefix. */
  name: string
  namespace: string
  /** By their names as written. */
  attributes: Record<string, string | undefined>
  /** What each prefix stands for here. */
  prefixes: Record<string, string | undefined>
  content: (Element | string)[]
  children: Element[]
  line: number
}

const ENTITY_REMEDY = 'Write out what it stands for.'

export function readXml(text: string): Element {
  // XML allows nothing before its declaration, but pasted files often have an empty line there.
  const body = text.trimStart()
  const firstLine = text.slice(0, text.length - body.length).split('\n').length
  const document = parse(body, firstLine)
  const lineAt = lineCounter(body, firstLine)
  for (const node of document.children) {
    if (node instanceof XmlDocumentType && node.internalSubset?.trim())
      unsupported(lineAt(node.start), 'a DOCTYPE that declares entities or attributes', ENTITY_REMEDY)
  }
  function build(node: XmlElement, outer: Element['prefixes'], depth: number): Element {
    const line = lineAt(node.start)
    if (depth > MAX_FILE_DEPTH) tooLarge(`Elements are nested more than ${MAX_FILE_DEPTH} deep`, line)
    const declared = Object.entries(node.attributes).filter(([name]) => /^xmlns(?::|$)/.test(name))
    const prefixes: Element['prefixes'] = declared.length > 0 ? Object.create(outer) : outer
    for (const [name, address] of declared) prefixes[name.slice('xmlns:'.length)] = address
    const content = node.children.flatMap<Element | string>((child) => {
      if (child instanceof XmlElement) return [build(child, prefixes, depth + 1)]
      return child instanceof XmlText ? [child.text] : []
    })
    const [name, prefix = ''] = node.name.split(':').reverse()
    const children = content.filter((part) => typeof part !== 'string')
    return { name, namespace: prefixes[prefix] ?? '', attributes: node.attributes, prefixes, content, children, line }
  }
  return build(document.root!, Object.create(null), 1)
}

function parse(body: string, firstLine: number): XmlDocument {
  try {
    return parseXml(body, { includeOffsets: true, preserveDocumentType: true })
  } catch (error) {
    if (!(error instanceof XmlError)) throw error
    const line = error.line + firstLine - 1
    const cause = error.message.split(' (line ')[0]
    const entity = /^Named entity isn't defined: (.*)/.exec(cause)
    if (entity) unsupported(line, `the XML entity ${quote(entity[1])}`, ENTITY_REMEDY)
    malformed(line, `This is not well-formed XML: ${quote(cause)}. Correct it, or fetch the file again.`)
  }
}

/** The offsets that it is asked for must not fall from one call to the next. */
function lineCounter(text: string, firstLine: number): (offset: number) => number {
  let [line, index] = [firstLine, 0]
  return (offset) => {
    for (; index < offset; index++) if (text[index] === '\n') line++
    return line
  }
}

export function textOf({ content }: Element): string {
  return content.map((part) => (typeof part === 'string' ? part : textOf(part))).join('')
}

export function childNamed({ children }: Element, name: string): Element | undefined {
  const [first, second] = children.filter((child) => child.name === name)
  if (second) malformed(second.line, `There may be only one <${name}> here. Merge it with that on line ${first.line}.`)
  return first
}

/** The element and all that is inside it, outer ones first. */
export function descendants(element: Element): Element[] {
  const all = [element]
  for (const { children } of all) for (const child of children) all.push(child)
  return all
}

export function required({ attributes, name, line }: Element, attribute: string): string {
  return attributes[attribute]?.trim() || malformed(line, `This <${name}> has no “${attribute}”. Give it one.`)
}

export function unknownElement({ name, line }: Element, parent: string): never {
  const remedy = 'Check its spelling, and remove it if the equations do not depend on it.'
  unsupported(line, `the element ${quote(`<${name}>`)} in <${parent}>`, remedy)
}
