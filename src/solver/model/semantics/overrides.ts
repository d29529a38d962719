import type { Diagnostic, DiagnosticCode } from '../../types.ts'
import { Source, quote, type Range } from '../source.ts'
import { didYouMean, nearest } from '../spelling.ts'
import { canonicalName } from '../syntax/characters.ts'
import { parseStatements } from '../syntax/parse.ts'
import type { Goal, Span } from '../types.ts'
import { isState, type Declaration, type Declarations } from './declarations.ts'
import type { Definitions } from './definitions.ts'
import { GOAL_FORMS, readGoal } from './goal.ts'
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

/** A goal given apart from the model. Its errors have no line, and its operations are placed at the model's goal. */
class GoalSource extends Source {
  private readonly place: Span

  constructor(goal: string, place: Span, diagnostics: Diagnostic[]) {
    super(goalStatement(goal), diagnostics)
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
    return { severity, code, message: `In the goal ${quote(this.text.slice('goal '.length))}: ${message}` }
  }
}

export function readGoalOverride(text: unknown, place: Span, definitions: Definitions, source: Source): Goal | null {
  if (typeof text === 'string' && text.trim()) {
    const goalSource = new GoalSource(text, place, source.diagnostics)
    const [statement, ...rest] = parseStatements(goalSource)
    rewriteLeibniz([statement], definitions.declarations)
    if (statement.kind === 'goal' && rest.length === 0) return readGoal(statement.value, definitions, goalSource)
  }
  source.error('invalid-option', null, `The goal must be one of ${GOAL_FORMS}, and nothing else.`)
  return null
}
