/** What each line of an `.ode` file declares. Of a command, only the first letter or two count. */
import { readDecimal } from '../formula.ts'
import { NUMBER } from '../infix.ts'
import { invalid, malformed, quote, REMEDY, unsupported } from '../refusal.ts'
import type { Section, Translation } from '../translation.ts'
import { isComment, linesOf, type Line } from './lines.ts'

export interface Definition {
  /** A `number` is a parameter that XPPAUT does not show, and a `derived` one is written with `!`. */
  kind: 'parameter' | 'number' | 'derived' | 'fixed' | 'aux' | 'equation' | 'function' | 'start' | 'global'
  /** For a `global`, the sign. */
  name: string
  formula: string
  arguments?: string[]
  section: Section
  line: number
}

export interface Option {
  value: string
  line: number
}

const LEADING_NUMBER = new RegExp(`^[+-]?${NUMBER}`)
const INTEGRAL = 'Write it as a differential equation.'
/** By how the command begins. */
const REFUSED: [start: string, what: string, remedy: string][] = [
  ['w', 'a “wiener” variable', REMEDY.noise],
  ['ma', 'a “markov” variable', REMEDY.noise],
  ['v', 'a “volterra” equation', INTEGRAL],
  ['so', 'a “solve” variable', REMEDY.algebraic],
  ['sp', 'a “special” function', 'Write its sums out.'],
  ['ta', 'a “table”', 'Write it as a function. In the converted model, “interp” takes a list of values.'],
  ['ex', 'an “export” to compiled code', REMEDY.import],
  ['gr', 'a “group”', 'Write its parts out.'],
]

export class Statements {
  readonly definitions: Definition[] = []
  /** By their names in lower case. */
  readonly options = new Map<string, Option>()
  private readonly translation: Translation
  private section: Section
  /** For a file in the first format of XPPAUT: the names that its `ode` lines define, in order. */
  private old: { equation: string[]; fixed: string[]; aux: string[] } | undefined

  constructor(file: string, translation: Translation) {
    this.translation = translation
    this.section = translation.addSection()
    let [isOpening, wasComment] = [true, false]
    for (const line of linesOf(file, translation)) {
      if (isComment(line.text)) {
        if (!isOpening && !wasComment) this.section = Object.assign(translation.addSection(), { isKept: true })
        const remark = line.text.replace(/^[#%"]+/, '').trim()
        if (/\w/.test(remark)) (isOpening ? translation.source : this.section.heading).push(remark)
      } else if (line.line === 1 && /^[1-9]\d*$/.test(line.text.trim())) this.old = { equation: [], fixed: [], aux: [] }
      else if (line.text.startsWith('@')) this.readOptions(line)
      else if (line.text && this.read({ ...line, text: line.text.trim().replace(/\s/g, ' ') }) === 'done') break
      wasComment = isComment(line.text)
      isOpening &&= wasComment || (!line.text && translation.source.length === 0)
    }
  }

  private add(kind: Definition['kind'], name: string, formula: string, line: number, args?: string[]): void {
    this.definitions.push({ kind, name: name.trim(), formula, arguments: args, section: this.section, line })
  }

  private read(statement: Line): 'done' | void {
    const { text, line, isElement } = statement
    const [, word, rest = ''] = /^([^ =/'(]+)(?: +(?![ =])(.*))?$/.exec(text) ?? []
    if (word && /^d/i.test(word)) return 'done'
    if (this.old) return this.readOld(text, line)
    if (word) return this.readCommand(word.toLowerCase(), rest, statement)
    const equals = text.indexOf('=')
    const [left, formula] = [text.slice(0, Math.max(equals, 0)).replace(/ /g, ''), text.slice(equals + 1)]
    const [, name, list] = /^([^(]+)\((.*)\)$/.exec(left) ?? []
    const state = /^d(.+)\/dt$/i.exec(left) ?? /^(.+)'$/.exec(left)
    if (left === '0') unsupported(line, 'the algebraic equation “0=…”', REMEDY.algebraic)
    if (/\bint *[[{]/i.test(formula)) unsupported(line, 'an integral equation', INTEGRAL)
    if (list?.toLowerCase() === 't+1') unsupported(line, 'a difference equation', INTEGRAL)
    if (state) this.add('equation', state[1], formula, line)
    else if (list === '0')
      this.add('start', name, isElement ? formula : this.numberIn(formula.replace(/ /g, ''), line), line)
    else if (list !== undefined) this.add('function', name, formula, line, list.split(','))
    else if (left.startsWith('!')) this.add('derived', left.slice(1), formula, line)
    else if (/^[^/'(]+$/.test(left)) this.add('fixed', left, formula, line)
    else malformed(line, `${quote(text)} is not a command or an equation. Correct it, or begin it with “#”.`)
  }

  private readCommand(word: string, rest: string, { text, line }: Line): void {
    const refused = REFUSED.find(([start]) => word.startsWith(start))
    if (refused) unsupported(line, refused[1], refused[2])
    if (word.startsWith('p')) this.addList('parameter', rest, line)
    else if (word.startsWith('n')) this.addList('number', rest, line)
    else if (word.startsWith('i')) this.addList('start', rest, line)
    else if (word.startsWith('g')) {
      const [, sign, event] =
        /^([+-]?\d+)(.*)$/.exec(rest) ?? malformed(line, 'Write an event as “global 1 condition {x=value}”.')
      this.add('global', sign, event, line)
    } else if (word.startsWith('au')) {
      const [, name, formula] = /^([^=]+)=(.*)$/.exec(rest) ?? malformed(line, 'Write this as “aux name=formula”.')
      this.add('aux', name, formula, line)
    } else if (word.startsWith('b'))
      this.translation.notice('This boundary condition is left out: a run starts from the initial values.', line)
    else if (word.startsWith('se')) this.section.heading.push(`Other values: ${rest}`)
    else if (/^o(?!n)/.test(word))
      this.translation.notice(`The options file ${quote(rest)} is not opened, so its length of run is not used.`, line)
    else if (!word.startsWith('on'))
      this.translation.notice(
        `${quote(text)} is no command of XPPAUT, which passes over it. It is left out here too.`,
        line,
      )
  }

  /** The first format begins with the number of equations. It lists the names, and then their formulas in order. */
  private readOld(text: string, line: number): void {
    const [, word, rest] = /^([^ ,]*)[ ,]*(.*)$/.exec(text)!
    const old = this.old!
    const names = (): string[] => itemsOf(rest).map(([name]) => name)
    switch (word[0]?.toLowerCase()) {
      case 'v':
        this.addList('start', rest, line)
        return void (old.equation = old.equation.concat(names()))
      case 'f':
        return void (old.fixed = old.fixed.concat(names()))
      case 'a':
        return void (old.aux = old.aux.concat(names()))
      case 'u': {
        const [, name, count, formula] =
          /^(\S+) +(\d\d?) +(.*)$/.exec(rest) ?? malformed(line, 'Write this as “user name 1 formula”.')
        return this.add(
          'function',
          name,
          formula,
          line,
          Array.from({ length: Number(count) }, (_, i) => `arg${i + 1}`),
        )
      }
      case 'o': {
        const kind = old.equation.length > 0 ? 'equation' : old.fixed.length > 0 ? 'fixed' : 'aux'
        return this.add(kind, old[kind].shift() ?? 'aux', rest, line)
      }
    }
    if (!/^[pnbgw]/i.test(word))
      unsupported(line, `the command ${quote(word)} of XPPAUT's first format`, 'Write the file in the present one.')
    this.readCommand(word.toLowerCase(), rest, { text, line, isElement: false })
  }

  private addList(kind: Definition['kind'], list: string, line: number): void {
    for (const [name, value = '0'] of itemsOf(list)) {
      if (!name) invalid(line, 'A value in this list has no name. Write each as “name=value”.')
      this.add(kind, name, this.numberIn(value, line), line)
    }
  }

  /** Where XPPAUT wants a number, it takes what it can from the front and does not compute. */
  private numberIn(text: string, line: number): string {
    if (readDecimal(text) !== null) return text
    const taken = LEADING_NUMBER.exec(text)?.[0] ?? '0'
    this.translation.notice(`${quote(text)} is not a number. XPPAUT reads it as ${taken}, and so it is here.`, line)
    return taken
  }

  private readOptions({ text, line }: Line): void {
    for (const [name, value] of itemsOf(text.slice(1))) if (value) this.options.set(name.toLowerCase(), { value, line })
  }
}

/** Of a list such as `a=1, b = 2 c`. */
function itemsOf(list: string): string[][] {
  const items = list
    .split('=')
    .map((part) => part.trim())
    .join('=')
    .split(/[\s,]+/)
  return items.filter(Boolean).map((item) => item.split(/=(.*)/, 2))
}
