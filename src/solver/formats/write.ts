/** Writes a translation as model text, and reads that back, so that what is handed out is ready to solve. */
import { readModel } from '../model/read.ts'
import type { Model } from '../model/types.ts'
import type { Conversion, Diagnostic } from '../types.ts'
import { stemOf } from './file-types.ts'
import { ONE, partsOf, ZERO, type Formula } from './formula.ts'
import { Layout, type Statement } from './layout.ts'
import { chooseNames, type Names } from './names.ts'
import { Printer } from './print.ts'
import { invalid, oneLine, quote, Refusal } from './refusal.ts'
import { chooseSettings } from './settings.ts'
import type { Quantity, Section, Translation } from './translation.ts'

export function writeModel(translation: Translation, fileName: string): Conversion {
  requireValues(translation)
  requireState(translation)
  const quantities = translation.quantities.filter(({ value }) => value)
  const names = chooseNames(quantities)
  const printer = new Printer(names)
  const sections = sectionsOf(translation, quantities, names, printer)
  const { period, timeUnit } = translation
  const given = period ? [{ code: `period = ${printer.text(period)}`, remarks: [timeUnit] }] : []
  const write = (settings: Statement[]): Layout => layOut(translation, fileName, [...given, ...settings], sections)

  // The model language finds the period, on which the horizon and the goal depend.
  const { model } = readBack(write([{ code: 'horizon = 1' }]))
  const layout = write(chooseSettings(translation, model, names, printer))
  const { warnings } = readBack(layout)
  return { text: layout.text, diagnostics: distinct([...translation.notices, ...warnings]) }
}

function requireValues({ quantities, jumps }: Translation): void {
  const formulas = [
    ...quantities.flatMap(({ value, rate }) => [value, rate]),
    ...jumps.flatMap(({ value, moment }) => [value, moment]),
  ]
  const used = formulas
    .flatMap((formula) => (formula ? partsOf(formula) : []))
    .flatMap((part) => ('quantity' in part ? [part.quantity] : []))
  const needed = [...quantities.filter(({ role }) => role === 'state'), ...used]
  const missing = needed.find(({ role, value }) => !value && role !== 'argument')
  if (missing) {
    const { base, role, line } = missing
    invalid(
      line,
      `${quote((base ?? missing).name)} has no ${role === 'state' ? 'initial value' : 'value'}. Give it one.`,
    )
  }
  // A parameter must be finite. An expression need not be, as for a stimulus that ends at infinity.
  for (const quantity of quantities) {
    const { role, value } = quantity
    if (role === 'parameter' && value?.op === 'number' && !Number.isFinite(value.value)) quantity.role = 'expression'
  }
}

function requireState(translation: Translation): void {
  if (translation.quantities.some(({ role }) => role === 'state')) return
  const section = translation.addSection('A model needs a state, and the file has none.')
  translation.observed ??= translation.quantities.findLast(({ role, value }) => role === 'expression' && value)
  translation.add({ name: 'elapsed', role: 'state', value: ZERO, rate: ONE, section, line: 0 })
}

/** In each section come the parameters, the states, and then the definitions, equations and jumps. */
function sectionsOf(
  translation: Translation,
  quantities: Quantity[],
  names: Names,
  printer: Printer,
): Map<Section, Statement[][]> {
  const sections = new Map(translation.sections.map((section): [Section, Statement[][]] => [section, [[], [], []]]))
  for (const quantity of quantities) {
    const { role, value, rate, section, unit, note, line } = quantity
    const [parameters, states, equations] = sections.get(section)!
    const name = names.get(quantity)
    const define = (head: string, formula: Formula, remarks: Statement['remarks'] = [unit, note]): Statement => ({
      code: `${head} = ${printer.text(formula)}`,
      remarks,
      line,
    })
    if (role === 'parameter') parameters.push(define(`param ${name}`, value!))
    else if (role === 'state') {
      states.push(define(`state ${name}`, value!))
      equations.push(define(`${name}'`, rate!, []))
    } else {
      const list = quantity.arguments?.map((argument) => names.get(argument)).join(', ')
      equations.push(define(list ? `${name}(${list})` : name!, value!))
    }
  }
  for (const { target, change, value, timing, moment, section, line } of translation.jumps) {
    const code = `jump ${names.get(target)} ${change} ${printer.text(value)} ${timing} ${printer.text(moment)}`
    sections.get(section)!.at(-1)!.push({ code, line })
  }
  return sections
}

function layOut(
  translation: Translation,
  fileName: string,
  settings: Statement[],
  sections: Map<Section, Statement[][]>,
): Layout {
  const layout = new Layout()
  // A title ends at “#”, and must not begin as a definition does.
  const title = oneLine(translation.title || stemOf(fileName))
    .replaceAll('#', 'no. ')
    .replace(/^[^\p{L}\p{N}]+/u, '')
  if (title) layout.push(`title ${title}`)
  layout.comment(`Converted from ${fileName ? `${fileName} (${translation.format})` : translation.format}.`)
  for (const paragraph of translation.source) if (paragraph.trim()) layout.comment(paragraph)
  layout.gap()
  // A run stores the text alone, so what differs from the file is said there too.
  for (const { message, line } of distinct(translation.notices))
    if (line) layout.comment(`Note on line ${line} of the file: ${message}`)
  layout.gap()
  layout.statements(settings)
  for (const [{ heading, isKept }, groups] of sections) {
    if (!isKept && groups.every((group) => group.length === 0)) continue
    layout.gap()
    for (const paragraph of heading) layout.comment(paragraph)
    const [parameters, states, equations] = groups
    layout.statements([...parameters, ...states])
    layout.statements(equations)
  }
  return layout
}

/** What the model language finds wrong is told of the line of the file that it came from. */
function readBack(layout: Layout): { model: Model; warnings: Diagnostic[] } {
  const { model, diagnostics } = readModel(layout.text, { goalOptional: true })
  const moved = diagnostics.map(({ severity, code, message, line }) => {
    const origin = line && layout.originOf(line)
    return { severity, code, message, ...(origin ? { line: origin } : {}) }
  })
  if (model) return { model, warnings: moved }
  const { code, message, line } = moved.find(({ severity }) => severity === 'error')!
  throw new Refusal(code, `In the converted model: ${message}`, line)
}

/** The elements of an array all say the same. */
function distinct(diagnostics: Diagnostic[]): Diagnostic[] {
  return [
    ...new Map(diagnostics.map((diagnostic) => [`${diagnostic.line} ${diagnostic.message}`, diagnostic])).values(),
  ]
}
