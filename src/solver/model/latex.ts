import type { Overrides } from '../types.ts'
import { FUNCTIONS } from './functions.ts'
import { LatexWriter, bracketed, numberToLatex, type Names } from './latex-expressions.ts'
import { nameTable } from './latex-names.ts'
import { analyse } from './read.ts'
import { isState, type Declaration, type Declarations } from './semantics/declarations.ts'
import { goalStatement } from './semantics/overrides.ts'
import { canonicalName } from './syntax/characters.ts'
import {
  keyOf,
  withoutBrackets,
  type Binding,
  type GoalStatement,
  type JumpStatement,
  type Loop,
} from './syntax/nodes.ts'
import { expressionsOf, variablesIn, type Node, type Statement, type Variable } from './syntax/nodes.ts'

export type FormulaKind = 'equation' | 'definition' | 'jump' | 'start' | 'parameter' | 'setting' | 'goal'

/** One statement, or one item of a list, as the content of a TeX formula. It needs only amsmath and amssymb. */
export interface Formula {
  kind: FormulaKind
  /** The line of the model text; null for a goal or a period that the text does not give. */
  line: number | null
  tex: string
}

export interface LatexOptions extends Overrides {
  /** Keeps letters that are neither Latin nor Greek, which MathJax can show and pdflatex cannot. */
  unicode?: boolean
}

const KINDS: Partial<Record<Declaration['kind'], FormulaKind>> = {
  rate: 'equation',
  expression: 'definition',
  function: 'definition',
  list: 'definition',
  state: 'start',
  slow: 'start',
  fast: 'start',
  parameter: 'parameter',
  period: 'setting',
  horizon: 'setting',
}
/** Enough for a period that was found, and too few to show its rounding. */
const FOUND_DIGITS = 12
const HORIZON = '\\mathrm{horizon}'
const PERIOD = '\\mathrm{period}'

/** A model's formulas in the order of its text, with overrides applied. Statements with syntax errors are left out. */
export function modelToLatex(text: string, options: LatexOptions = {}): Formula[] {
  const { source, statements, declarations, definitions } = analyse(text, { set: options.set })
  if (!declarations) return []
  const given = [...(options.goal == null ? [] : [options.goal]), ...(options.addGoals ?? [])]
  const newGoals = given.flatMap((goal) => analyse(goalStatement(goal)).statements.slice(0, 1))
  const names = namesOf([...statements, ...newGoals], declarations, options.unicode ?? false)
  const set = new Map(Object.entries(options.set ?? {}).map(([name, value]) => [declarations.named(name), value]))

  const formulas: (Formula & { from: number })[] = []
  const add = (kind: FormulaKind | undefined, from: number, tex: string | undefined): void => {
    if (kind && tex)
      formulas.push({ kind, from, line: from < Infinity ? source.span({ from, to: from }).line : null, tex })
  }
  const horizon = declarations.all.get('horizon')
  if (definitions?.valueOf(horizon) === Infinity) set.set(horizon, Infinity)
  for (const declaration of declarations.all.values())
    for (const part of declaration.parts ?? [declaration])
      add(KINDS[part.kind], part.target.from, declarationToLatex(part, set.get(declaration), names))
  const period = definitions?.periodSource !== 'none' && definitions?.valueOf(declarations.unwrittenPeriod)
  if (period) add('setting', Infinity, `${PERIOD} = ${numberToLatex(Number(period.toPrecision(FOUND_DIGITS)))}`)
  for (const statement of statements) {
    if (statement.kind === 'jump') add('jump', statement.from, jumpToLatex(statement, names))
    if (statement.kind === 'goal' && options.goal == null) add('goal', statement.from, goalToLatex(statement, names))
  }
  for (const goal of newGoals) if (goal.kind === 'goal') add('goal', Infinity, goalToLatex(goal, names))
  return formulas.sort((a, b) => a.from - b.from || 0).map(({ kind, line, tex }) => ({ kind, line, tex }))
}

function namesOf(statements: Statement[], declarations: Declarations, unicode: boolean): Names {
  const declared = [...declarations.all.values()].flatMap(({ target, parameters }) => [target, ...parameters])
  const used = statements.flatMap(expressionsOf).flatMap((node) => variablesIn(node))
  const own = new Set(declared.map(({ name }) => canonicalName(name)))
  const spelling = (variable: Variable): string => {
    const name = canonicalName(variable.name)
    const kind = declarations.named(name)?.kind
    if (kind === 'period' || kind === 'horizon') return kind
    return !own.has(name) && /^(?:pi|π)$/i.test(name) ? 'pi' : name
  }
  const arrays = [...declarations.ofKind('array'), ...declarations.ofKind('list')].map(({ target }) => spelling(target))
  const table = nameTable([...declared, ...used].map(spelling), unicode, new Set(arrays))
  return {
    // A counter or the name of a goal may stand nowhere else.
    tex: (variable) =>
      table.get(spelling(variable)) ?? nameTable([spelling(variable)], unicode).get(spelling(variable))!,
    builtIn: ({ callee }) => {
      const name = keyOf(callee).toLowerCase()
      return FUNCTIONS.has(name) && declarations.find(callee)?.kind !== 'function' ? name : undefined
    },
  }
}

type Definition = Binding & Pick<Declaration, 'kind'> & Partial<Pick<Declaration, 'parameters'>>

function declarationToLatex(definition: Definition, override: number | undefined, names: Names): string | undefined {
  const { kind, target, parameters = [], index, value, loop } = definition
  if (value.kind === 'invalid') return undefined
  const writer = new LatexWriter(names)
  let left = index ? writer.element(target, writer.bare(index), target.primes) : writer.bare(target)
  if (isState(definition)) left += '(0)'
  if (kind === 'function') left += `(${parameters.map((parameter) => writer.bare(parameter)).join(', ')})`
  const right =
    override === Infinity ? '\\infty' : Number.isFinite(override) ? numberToLatex(override!) : writer.bare(value)
  return `${left} = ${right}${loopToLatex(loop, names)}`
}

function loopToLatex(loop: Loop | undefined, names: Names): string {
  const writer = new LatexWriter(names)
  return loop ? ` \\quad (${writer.bare(loop.counter)} = ${writer.bare(loop.bounds)})` : ''
}

function jumpToLatex(
  { target, change, amount, timing, moment, loop }: JumpStatement,
  names: Names,
): string | undefined {
  if (amount.kind === 'invalid') return undefined
  const writer = new LatexWriter(names)
  const [state, added, at] = [target, amount, moment].map((node) => writer.bare(node))
  const sum = `${state} + ${/^-|^\\begin|[<>=]|\\[lgn]e |\\text\{(?:and|or|not)/.test(added) ? bracketed(added) : added}`
  const when = timing === 'when' ? `\\text{when } ${at}` : `\\text{every period from } t = ${at}`
  return `${state} \\to ${change === 'to' ? added : sum} \\quad${when}${loopToLatex(loop, names)}`
}

function goalToLatex(statement: GoalStatement, names: Names): string | undefined {
  const tex = quantityToLatex(statement, names)
  return tex && statement.name ? `${names.tex(statement.name)} = ${tex}` : tex
}

function quantityToLatex({ value: goal, window: over }: GoalStatement, names: Names): string | undefined {
  if (goal.kind !== 'call' || goal.operands.length !== 1) return undefined
  const [argument] = goal.operands
  const writer = new LatexWriter(names)
  const ends: Node[] = over?.operands ?? []
  const [from = '0', to = HORIZON] = ends.map((end) => writer.bare(end))
  const subtracted = ends.length > 0 && /^(?:sum|neg)$/.test(withoutBrackets(ends[0]).kind) ? bracketed(from) : from
  const length = !over ? HORIZON : ends.length === 0 ? PERIOD : from === '0' ? to : `${to} - ${subtracted}`
  const isLast = over && ends.length === 0
  const tex = writer.bare(argument)
  const enclosed =
    /^(?:sum|comparison|and|or|not|group)$/.test(argument.kind) || tex.startsWith('\\begin') ? bracketed(tex) : tex
  const integral = `\\int${isLast ? '_{\\text{last period}}' : `_${from === '0' ? from : `{${from}}`}^{${to}}`} ${enclosed} \\,\\mathrm{d}t`
  const kind = keyOf(goal.callee).toLowerCase()
  switch (kind) {
    case 'final':
      return /^(?:variable|element)$/.test(argument.kind)
        ? `${tex}(${HORIZON})`
        : `\\left. ${enclosed} \\right|_{t = ${HORIZON}}`
    case 'integral':
      return integral
    case 'mean':
      return `\\frac{1}{${length}} ${integral}`
    case 'max':
    case 'min':
      return `\\${kind}_{${isLast ? '\\text{last period}' : `${from} \\le t \\le ${to}`}}\\; ${enclosed}`
    case 'time':
      return `\\inf\\left\\{ t : ${tex} \\right\\}`
  }
}
