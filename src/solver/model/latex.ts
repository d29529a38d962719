import type { Overrides } from '../types.ts'
import { FUNCTIONS } from './functions.ts'
import { LatexWriter, bracketed, numberToLatex, type Names } from './latex-expressions.ts'
import { nameTable } from './latex-names.ts'
import { analyse } from './read.ts'
import { keyOf, type Declaration, type Declarations } from './semantics/declarations.ts'
import { goalStatement } from './semantics/overrides.ts'
import { canonicalName } from './syntax/characters.ts'
import { expressionsOf, variablesIn, type Node, type Statement, type Variable } from './syntax/nodes.ts'

export type FormulaKind = 'equation' | 'definition' | 'jump' | 'start' | 'parameter' | 'setting' | 'goal'

/** One statement, or one item of a list, as the content of a TeX formula. It needs only amsmath and amssymb. */
export interface Formula {
  kind: FormulaKind
  /** The line of the model text; null for a goal that overrides it. */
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
  slow: 'start',
  fast: 'start',
  parameter: 'parameter',
  period: 'setting',
  horizon: 'setting',
}
const HORIZON = '\\mathrm{horizon}'

/** A model's formulas in the order of its text, with overrides applied. Statements with syntax errors are left out. */
export function modelToLatex(text: string, options: LatexOptions = {}): Formula[] {
  const { source, statements, declarations } = analyse(text)
  if (!declarations) return []
  const newGoal = options.goal == null ? [] : analyse(goalStatement(options.goal)).statements
  const names = namesOf([...statements, ...newGoal], declarations, options.unicode ?? false)
  const set = new Map(Object.entries(options.set ?? {}).map(([name, value]) => [declarations.named(name), value]))

  const formulas: (Formula & { from: number })[] = []
  const add = (kind: FormulaKind | undefined, from: number, tex: string | undefined): void => {
    if (kind && tex)
      formulas.push({ kind, from, line: from < Infinity ? source.span({ from, to: from }).line : null, tex })
  }
  for (const declaration of declarations.all.values()) {
    add(KINDS[declaration.kind], declaration.target.from, declarationToLatex(declaration, set.get(declaration), names))
  }
  for (const statement of statements) {
    if (statement.kind === 'jump') add('jump', statement.from, jumpToLatex(statement, names))
    if (statement.kind === 'goal' && newGoal.length === 0)
      add('goal', statement.from, goalToLatex(statement.value, names))
  }
  if (newGoal[0]?.kind === 'goal') add('goal', Infinity, goalToLatex(newGoal[0].value, names))
  return formulas.sort((a, b) => a.from - b.from).map(({ kind, line, tex }) => ({ kind, line, tex }))
}

function namesOf(statements: Statement[], declarations: Declarations, unicode: boolean): Names {
  const declared = [...declarations.all.values()].flatMap(({ target, parameters }) => [target, ...parameters])
  const used = statements.flatMap(expressionsOf).flatMap((node) => variablesIn(node))
  const jumping = statements.flatMap((statement) => (statement.kind === 'jump' ? [statement.target] : []))
  const own = new Set(declared.map(({ name }) => canonicalName(name)))
  const spelling = (variable: Variable): string => {
    const name = canonicalName(variable.name)
    const kind = declarations.named(name)?.kind
    if (kind === 'period' || kind === 'horizon') return kind
    return !own.has(name) && /^(?:pi|π)$/i.test(name) ? 'pi' : name
  }
  const table = nameTable([...declared, ...used, ...jumping].map(spelling), unicode)
  return {
    tex: (variable) => table.get(spelling(variable))!,
    builtIn: ({ callee }) => {
      const name = keyOf(callee).toLowerCase()
      return FUNCTIONS.has(name) && declarations.find(callee)?.kind !== 'function' ? name : undefined
    },
  }
}

function declarationToLatex(declaration: Declaration, override: number | undefined, names: Names): string | undefined {
  const { kind, target, parameters, value } = declaration
  if (value.kind === 'invalid') return undefined
  const writer = new LatexWriter(names)
  let left = writer.bare(target)
  if (kind === 'slow' || kind === 'fast') left += '(0)'
  if (kind === 'function') left += `(${parameters.map((parameter) => writer.bare(parameter)).join(', ')})`
  return `${left} = ${Number.isFinite(override) ? numberToLatex(override!) : writer.bare(value)}`
}

function jumpToLatex({ target, amount, phase }: Statement & { kind: 'jump' }, names: Names): string | undefined {
  if (amount.kind === 'invalid') return undefined
  const writer = new LatexWriter(names)
  const [state, added, at] = [target, amount, phase].map((node) => writer.bare(node))
  const sum = `${state} + ${/^-|^\\begin|[<>=]|\\[lgn]e |\\text\{(?:and|or|not)/.test(added) ? bracketed(added) : added}`
  return `${state} \\to ${sum} \\quad\\text{when } t \\bmod \\mathrm{period} = ${at}`
}

function goalToLatex(goal: Node, names: Names): string | undefined {
  if (goal.kind !== 'call' || goal.operands.length !== 1) return undefined
  const [argument] = goal.operands
  const tex = new LatexWriter(names).bare(argument)
  const enclosed =
    /^(?:sum|comparison|and|or|not|group)$/.test(argument.kind) || tex.startsWith('\\begin') ? bracketed(tex) : tex
  const integral = `\\int_0^{${HORIZON}} ${enclosed} \\,\\mathrm{d}t`
  switch (keyOf(goal.callee).toLowerCase()) {
    case 'final':
      return argument.kind === 'variable' ? `${tex}(${HORIZON})` : `\\left. ${enclosed} \\right|_{t = ${HORIZON}}`
    case 'integral':
      return integral
    case 'mean':
      return `\\frac{1}{${HORIZON}} ${integral}`
    case 'time':
      return `\\inf\\left\\{ t : ${tex} \\right\\}`
  }
}
