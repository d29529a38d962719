import type { Diagnostic, DiagnosticCode } from '../../types.ts'
import { Source, quote, type Range } from '../source.ts'
import { didYouMean, nearest } from '../spelling.ts'
import { canonicalName } from '../syntax/characters.ts'
import { parseStatements } from '../syntax/parse.ts'
import type { GoalStatement } from '../syntax/nodes.ts'
import type { Expr, Span } from '../types.ts'
import { isState, type Declaration, type Declarations } from './declarations.ts'
import type { Definitions } from './definitions.ts'
import { GOAL_FORMS, type WrittenGoal } from './goal.ts'
import { BROKEN } from './graph.ts'
import { rewriteLeibniz } from './leibniz.ts'

const NAMES_LISTED = 12

function isSettable({ kind }: Declaration): boolean {
  return kind === 'parameter' || kind === 'period' || kind === 'horizon'
}

/** The new values that are sound, by the constant that each replaces. */
export function readSet(set: object, declarations: Declarations, source: Source): Map<Declaration, number> {
  const values = new Map<Declaration, number>()
  for (const [name, value] of Object.entries(set) as [string, unknown][]) {
    const declaration = declarations.named(name)
    if (!declaration) {
      if (!declarations.isDoubtful({ name })) source.error('unknown-name', null, unknownParameter(name, declarations))
      continue
    }
    const problem = values.has(declaration) ? 'it is set twice. Give one value.' : problemWithValue(declaration, value)
    if (problem) source.error('invalid-option', null, `Cannot set ${quote(name)}: ${problem}`)
    else values.set(declaration, value as number)
  }
  return values
}

function unknownParameter(name: string, declarations: Declarations): string {
  const names = declarations
    .candidates()
    .filter(isSettable)
    .map((each) => each.name)
  const listed = names.slice(0, NAMES_LISTED).map(quote).join(', ') + (names.length > NAMES_LISTED ? ', …' : '')
  const advice = didYouMean(nearest(canonicalName(name), names)) || (listed && ` These can be set: ${listed}.`)
  return `Cannot set ${quote(name)}: the model has no such parameter.${advice}`
}

function problemWithValue(declaration: Declaration, value: unknown): string | undefined {
  const { kind, name } = declaration
  if (isState(declaration)) return 'it is a state. Make its start value a parameter, and set that.'
  if (kind === 'array' || kind === 'list') return 'it has many values. Write them with a parameter, and set that.'
  if (kind === 'expression')
    return `it is not a parameter. If it is a constant, declare it with ${quote(`param ${name} = …`)}.`
  if (!isSettable(declaration)) return 'only parameters, the period and the horizon can be set.'
  if (typeof value !== 'number') return 'its value is not a number. Give one such as 0.5 or 1e-6.'
  if (!Number.isFinite(value)) return `${value} is not a finite number. Give one such as 0.5 or 1e-6.`
  if (kind !== 'parameter' && value <= 0) return `it must be positive, not ${value}.`
}

/** A goal given with or without its keyword, as a statement. */
export function goalStatement(goal: string): string {
  return `goal ${goal.trim().replace(/^goal\s+/i, '')}`
}

/**
 * A goal or an expression given apart from the model, as a `goal` statement. Its errors have no line, and its operations
 * are placed at the model's goal.
 */
class OutsideSource extends Source {
  private readonly what: string
  private readonly place: Span

  constructor(what: string, statement: string, place: Span, diagnostics: Diagnostic[]) {
    super(statement, diagnostics)
    this.what = what
    this.place = place
  }

  override span(): Span {
    return this.place
  }

  protected override diagnostic(
    severity: Diagnostic['severity'],
    code: DiagnosticCode,
    _range: Range | null,
    message: string,
  ): Diagnostic {
    return { severity, code, message: `In the ${this.what} ${quote(this.text.slice('goal '.length))}: ${message}` }
  }
}

function parseAlone(source: Source, declarations: Declarations): GoalStatement | null {
  const [statement, ...rest] = parseStatements(source)
  rewriteLeibniz([statement], declarations)
  return statement.kind === 'goal' && rest.length === 0 ? statement : null
}

export function parseGoal(text: unknown, place: Span, definitions: Definitions): WrittenGoal | null {
  if (typeof text === 'string' && text.trim()) {
    const source = new OutsideSource('goal', goalStatement(text), place, definitions.source.diagnostics)
    const statement = parseAlone(source, definitions.declarations)
    if (statement) return { statement, source }
  }
  definitions.source.error('invalid-option', null, `The goal must be one of ${GOAL_FORMS}, and nothing else.`)
  return null
}

export function readExpression(text: unknown, place: Span, definitions: Definitions): Expr {
  if (typeof text === 'string' && text.trim()) {
    const source = new OutsideSource('expression', `goal ${text.trim()}`, place, definitions.source.diagnostics)
    const statement = parseAlone(source, definitions.declarations)
    if (statement && !statement.name && !statement.window) return definitions.resolve(statement.value, source)
  }
  const message = `${quote(String(text))} is not an expression. Give one in the model's names, such as “u^2”, and nothing else.`
  definitions.source.error('invalid-option', null, message)
  return BROKEN
}
