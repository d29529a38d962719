/** Puts a model together from its statements, and checks what concerns it as a whole. */
import type { Overrides } from '../../types.ts'
import { MAX_JUMPS } from '../limits.ts'
import { quote, type Source } from '../source.ts'
import { didYouMean, nearest } from '../spelling.ts'
import { fullName, type Statement } from '../syntax/nodes.ts'
import type { Goal, Jump, Model, State } from '../types.ts'
import { isOrbit, type Declaration, type Declarations } from './declarations.ts'
import type { Definitions } from './definitions.ts'
import { GOAL_FORMS, readGoal } from './goal.ts'
import { BROKEN } from './graph.ts'
import { readGoalOverride } from './overrides.ts'

type StatementOf<Kind> = Extract<Statement, { kind: Kind }>

const REQUIRED = {
  period: 'the time after which the forcing repeats',
  horizon: 'the time at which the run ends',
}

/** The model holds only if no error was reported to the source. */
export function assemble(
  statements: Statement[],
  definitions: Definitions,
  overrides: Overrides,
  source: Source,
): Model | null {
  const { declarations } = definitions
  const slow = definitions.states.slow.map((state) => readState(state, definitions, source))
  const fast = definitions.states.fast.map((state) => readState(state, definitions, source))
  const jumps = readJumps(ofKind(statements, 'jump'), definitions, source)
  const goal = chooseGoal(only(statements, 'goal', source), overrides.goal, definitions, source)
  const title = only(statements, 'title', source)?.text || null
  const startOnOrbit = readStart(declarations.all.get('start'), source)
  const written = declarations.all.get('reference')
  const reference = written ? definitions.constant(written.value, 'The reference').value : null
  checkLeftovers(statements, definitions, source)
  checkComplete(declarations, slow.length + fast.length, source)
  if (!goal) return null
  return {
    title,
    constants: definitions.constants,
    periodIndex: definitions.indexOf(declarations.all.get('period')),
    horizonIndex: definitions.indexOf(declarations.all.get('horizon')),
    slow,
    fast,
    jumps,
    goal,
    startOnOrbit,
    reference: Object.keys(overrides.set ?? {}).length > 0 || overrides.goal != null ? null : reference,
  }
}

function ofKind<Kind extends Statement['kind']>(statements: Statement[], kind: Kind): StatementOf<Kind>[] {
  return statements.filter((statement): statement is StatementOf<Kind> => statement.kind === kind)
}

function only<Kind extends 'title' | 'goal'>(
  statements: Statement[],
  kind: Kind,
  source: Source,
): StatementOf<Kind> | undefined {
  const [first, ...others] = ofKind(statements, kind)
  for (const other of others) {
    const message = `The ${kind} is given twice, here and on line ${source.span(first).line}. Keep one, and turn the other into a comment with “#”.`
    source.error('invalid-model', other, message)
  }
  return first
}

function readState(state: Declaration, definitions: Definitions, source: Source): State {
  const { declarations, terms } = definitions
  const derivative = declarations.derivativeOf(state)
  const equation = derivative?.kind === state.kind ? declarations.derivativeOf(derivative) : derivative
  return {
    name: state.name,
    start: definitions.constant(state.value, `The start value of ${quote(state.name)}`).term,
    rate: (derivative && terms.get(derivative)) ?? BROKEN,
    at: source.span(equation ? { from: equation.target.from, to: equation.value.to } : state.target),
  }
}

function readJumps(statements: StatementOf<'jump'>[], definitions: Definitions, source: Source): Jump[] {
  if (statements.length > MAX_JUMPS) {
    const message = `The model has ${statements.length} jumps, and the limit is ${MAX_JUMPS}. Use a shorter period, or a smooth input.`
    source.abandon('too-large', statements[MAX_JUMPS], message)
  }
  const period = definitions.valueOf(definitions.declarations.all.get('period'))
  return statements.map((statement) => {
    const phase = definitions.constant(statement.phase, 'The phase of a jump')
    if (phase.value < 0 || phase.value >= period) {
      const advice =
        phase.value === period ? 'Write “at 0”.' : 'A jump repeats in every period; give its time within one.'
      const message = `The phase ${source.quote(statement.phase)} of this jump is ${phase.value}, but it must be at least 0 and less than the period, ${period}. ${advice}`
      source.error('invalid-model', statement.phase, message)
    }
    const state = jumpingState(statement, definitions, source)
    return { state, amount: definitions.resolve(statement.amount), phase: phase.term, at: source.span(statement) }
  })
}

function jumpingState({ target }: StatementOf<'jump'>, definitions: Definitions, source: Source): number {
  const declaration = definitions.declarations.find(target)
  if (declaration?.kind === 'fast') return definitions.indexOf(declaration)
  const name = fullName(target)
  if (declaration) {
    const advice =
      declaration.kind === 'slow' ? 'Declare it “fast”, or let a fast state jump and feed it.' : 'Name one.'
    source.error('invalid-model', target, `Only a fast state can jump, and ${quote(name)} is not one. ${advice}`)
  } else if (!definitions.declarations.isDoubtful(target)) {
    const meant = nearest(
      name,
      definitions.states.fast.map((state) => state.name),
    )
    source.error(
      'unknown-name',
      target,
      `Unknown state ${quote(name)}.${didYouMean(meant) || ' Declare it with “fast”.'}`,
    )
  }
  return -1
}

function chooseGoal(
  statement: StatementOf<'goal'> | undefined,
  override: unknown,
  definitions: Definitions,
  source: Source,
): Goal | null {
  const written = statement ? readGoal(statement.value, definitions, source) : null
  if (override != null)
    return readGoalOverride(override, source.span(statement ?? { from: 0, to: 0 }), definitions, source)
  if (statement || definitions.declarations.doubtful.has('goal')) return written
  const misread = definitions.declarations.all.get('goal')
  const advice = misread ? 'Write “goal” without “=”, followed by' : 'Add a line with “goal” and'
  source.error(
    'invalid-model',
    misread?.target ?? endOf(source),
    `The model has no goal. ${advice} one of ${GOAL_FORMS}.`,
  )
  return null
}

function readStart(start: Declaration | undefined, source: Source): boolean {
  if (start && start.value.kind !== 'invalid' && !isOrbit(start.value)) {
    const message = `“start” can only be “orbit”, not ${source.quote(start.value)}. Leave the line out to start from the given values at t = 0, or choose another name.`
    source.error('invalid-model', start.value, message)
  }
  return start !== undefined
}

/** A definition that was refused for its name may hold errors of its own. */
function checkLeftovers(statements: Statement[], definitions: Definitions, source: Source): void {
  if (source.diagnostics.length === 0) return
  const accepted = new Set([...definitions.declarations.all.values()].map(({ target }) => target))
  for (const statement of statements) {
    const bindings = 'bindings' in statement ? statement.bindings : statement.kind === 'equation' ? [statement] : []
    for (const { target, value } of bindings) if (!accepted.has(target) && !isOrbit(value)) definitions.resolve(value)
  }
}

function checkComplete(declarations: Declarations, states: number, source: Source): void {
  for (const [name, meaning] of Object.entries(REQUIRED)) {
    if (declarations.all.has(name) || declarations.doubtful.has(name)) continue
    const similar = declarations.all.get(nearest(name, declarations.all.keys()) ?? '')
    const hint = similar ? ` Is ${quote(similar.name)} meant to be it?` : ''
    source.error(
      'invalid-model',
      similar?.target ?? endOf(source),
      `The model has no ${name}.${hint} Add “${name} = …”, ${meaning}.`,
    )
  }
  if (states === 0 && declarations.doubtful.size === 0) {
    const message = "The model has no states. Declare one, as in “slow y = 0”, and give its equation, “y' = …”."
    source.error('invalid-model', endOf(source), message)
  }
}

/** Where to report what is missing: the last character. */
function endOf({ text }: Source): { from: number; to: number } {
  const to = text.trimEnd().length
  return { from: Math.max(0, to - 1), to }
}
