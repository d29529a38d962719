/** Puts a model together from its statements, and checks what concerns it as a whole. */
import { quote, type Source } from '../source.ts'
import { nearest } from '../spelling.ts'
import { canonicalName } from '../syntax/characters.ts'
import { expressionsOf, variablesIn, type Statement } from '../syntax/nodes.ts'
import type { Goal, Model, ReadOptions, Span, State } from '../types.ts'
import type { Declaration, Declarations } from './declarations.ts'
import type { Definitions } from './definitions.ts'
import { GOAL_FORMS, misfit, readGoal, type WrittenGoal } from './goal.ts'
import { BROKEN, numberTerm } from './graph.ts'
import { jumpConditions, readJumps } from './jumps.ts'
import { parseGoal, readExpression } from './overrides.ts'
import { findPeriod } from './period.ts'
import { isOrbit } from './settings.ts'

type StatementOf<Kind> = Extract<Statement, { kind: Kind }>

const NO_GOAL: Goal = { name: null, kind: 'final', expression: numberTerm(0), text: 'final(0)', window: null }

/** The model holds only if no error was reported to the source. */
export function assemble(
  statements: Statement[],
  definitions: Definitions,
  options: ReadOptions,
  source: Source,
): Model {
  const { declarations } = definitions
  if (definitions.periodSource === null) supplyPeriod(statements, definitions)
  const states = definitions.numberStates()
  const [slow, fast] = [states.slow, states.fast].map((list) => list.map((state) => readState(state, definitions)))
  const jumps = readJumps(ofKind(statements, 'jump'), definitions)
  const written = ofKind(statements, 'goal').map((statement) => ({ statement, source }))
  const place = source.span(written[0]?.statement ?? { from: 0, to: 0 })
  const goals = chooseGoals(written, options, place, definitions)
  const expressions = (options.expressions ?? []).map((text) => readExpression(text, place, definitions))
  const startOnOrbit = readStart(declarations.all.get('start'), source)
  const known = declarations.all.get('reference')
  const reference = known ? definitions.constant(known.value, 'The reference').value : null
  const title = readTitle(ofKind(statements, 'title'), source)
  checkLeftovers(statements, definitions, source)
  checkComplete(declarations, slow.length + fast.length, source)
  return {
    title,
    constants: definitions.constants,
    periodIndex: definitions.indexOf(declarations.period),
    horizonIndex: definitions.indexOf(declarations.all.get('horizon')),
    periodSource: definitions.periodSource!,
    slow,
    fast,
    jumps,
    goals,
    goal: goals[0] ?? NO_GOAL,
    expressions,
    startOnOrbit,
    reference: Object.keys(options.set ?? {}).length > 0 || options.goal != null ? null : reference,
  }
}

function ofKind<Kind extends Statement['kind']>(statements: Statement[], kind: Kind): StatementOf<Kind>[] {
  return statements.filter((statement): statement is StatementOf<Kind> => statement.kind === kind)
}

function readTitle([first, ...others]: StatementOf<'title'>[], source: Source): string | null {
  for (const other of others) {
    const message = `The title is given twice, here and on line ${source.span(first).line}. Keep one, and turn the other into a comment with “#”.`
    source.error('invalid-model', other, message)
  }
  return first?.text || null
}

function supplyPeriod(statements: Statement[], definitions: Definitions): void {
  const { declarations, source } = definitions
  const roots = [...definitions.rates(), ...jumpConditions(ofKind(statements, 'jump'), definitions)]
  const period = findPeriod(roots, (term) => definitions.evaluate(term))
  // An equation with an error may be the one that has the period.
  if (!period && source.failed) return
  definitions.supplyPeriod(period)
  const horizon = declarations.all.get('horizon')
  if (!period && definitions.valueOf(horizon) === Infinity) {
    const message =
      '“horizon = inf” runs until the motion repeats with the period, and none can be found from the equations. Add “period = …”, or give a finite horizon.'
    source.error('invalid-model', horizon!.value, message)
  }
  const similar = declarations.all.get(nearest('period', declarations.all.keys()) ?? '')
  const isUsed = (name: string): boolean =>
    statements.flatMap(expressionsOf).some((node) => variablesIn(node).some((variable) => variable.name === name))
  if (similar && !isUsed(similar.name))
    source.warn(
      similar.target,
      `${quote(similar.name)} is never used, and the model gives no period. If this is meant to be it, write “period = …”.`,
    )
}

function readState(state: Declaration, definitions: Definitions): State {
  const derivative = definitions.derivativeOf(state)
  const equation = derivative?.kind === state.kind ? definitions.derivativeOf(derivative) : derivative
  return {
    name: state.name,
    start: definitions.constant(state.value, `The start value of ${quote(state.name)}`, { inside: state }).term,
    rate: derivative ? definitions.termOf(derivative) : BROKEN,
    undivided: state.kind === 'state',
    at: definitions.source.span(equation ? { from: equation.target.from, to: equation.value.to } : state.target),
  }
}

function chooseGoals(written: WrittenGoal[], options: ReadOptions, place: Span, definitions: Definitions): Goal[] {
  const parse = (text: unknown): WrittenGoal | null => parseGoal(text, place, definitions)
  // The text must be sound with or without the override.
  if (options.goal != null) for (const goal of written) readGoal(goal, definitions)
  const chosen = [...(options.goal == null ? written : [parse(options.goal)]), ...(options.addGoals ?? []).map(parse)]
  if (chosen.length === 0 && !options.goalOptional) reportNoGoal(definitions)
  const names = new Set<string>()
  return chosen.flatMap((each) => {
    const goal = each && readGoal(each, definitions)
    if (!goal) return []
    const { statement, source } = each
    if (goal.name !== null && names.size === names.add(canonicalName(goal.name)).size)
      source.error('invalid-model', statement.name!, `Two goals are named ${quote(goal.name)}. Rename one of them.`)
    const problem = misfit(goal, definitions)
    if (problem && !options.goalOptional) source.error('invalid-model', statement.window ?? statement.value, problem)
    return problem ? [] : goal
  })
}

function reportNoGoal({ declarations, source }: Definitions): void {
  if (declarations.doubtful.has('goal')) return
  const misread = declarations.all.get('goal')
  const advice = misread ? 'Write “goal” without “=”, followed by' : 'Add a line with “goal” and'
  source.error(
    'invalid-model',
    misread?.target ?? endOf(source),
    `The model has no goal. ${advice} one of ${GOAL_FORMS}.`,
  )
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
    for (const { target, index, value, loop } of bindings)
      if (!accepted.has(target) && !index && !loop && value.kind !== 'list' && !isOrbit(value))
        definitions.resolve(value)
  }
}

function checkComplete(declarations: Declarations, states: number, source: Source): void {
  if (!declarations.all.has('horizon') && !declarations.doubtful.has('horizon')) {
    const similar = declarations.all.get(nearest('horizon', declarations.all.keys()) ?? '')
    const hint = similar ? ` Is ${quote(similar.name)} meant to be it?` : ''
    source.error(
      'invalid-model',
      similar?.target ?? endOf(source),
      `The model has no horizon.${hint} Add “horizon = …”, the time at which the run ends.`,
    )
  }
  if (states === 0 && declarations.doubtful.size === 0 && !(source.failed && declarations.ofKind('array').length > 0)) {
    const message = "The model has no states. Declare one, as in “state y = 0”, and give its equation, “y' = …”."
    source.error('invalid-model', endOf(source), message)
  }
}

/** Where to report what is missing: the last character. */
function endOf({ text }: Source): { from: number; to: number } {
  const to = text.trimEnd().length
  return { from: Math.max(0, to - 1), to }
}
