import type { GoalKind } from '../../types.ts'
import { quote, type Range, type Source } from '../source.ts'
import { didYouMean, nearest } from '../spelling.ts'
import { keyOf, type GoalStatement } from '../syntax/nodes.ts'
import type { Goal } from '../types.ts'
import type { Definitions } from './definitions.ts'
import { BROKEN, Uses, numberTerm, type Graph, type Term } from './graph.ts'

export const GOAL_KINDS: GoalKind[] = ['final', 'integral', 'mean', 'max', 'min', 'time']
export const GOAL_FORMS = '“final(y)”, “integral(u^2)”, “mean(u^2)”, “max(u)”, “min(u)” or “time(y >= 1)”'
const SYNONYMS: [RegExp, GoalKind][] = [
  [/^(?:avg|average)$/, 'mean'],
  [/^(?:int|sum|total|auc)$/, 'integral'],
  [/^(?:end|last|value)$/, 'final'],
  [/^(?:when|first|until)$/, 'time'],
  [/^(?:peak|sup)$/, 'max'],
  [/^(?:trough|inf)$/, 'min'],
]
/** A window's end may pass the horizon by the rounding of either. */
const ROUNDING = 4 * Number.EPSILON

/** A goal, with the text that it stands in: the model's, or that of an option. */
export interface WrittenGoal {
  statement: GoalStatement
  source: Source
}

/** Null after an error. */
export function readGoal({ statement, source }: WrittenGoal, definitions: Definitions): Goal | null {
  const fail = (at: Range, message: string): null => {
    source.error('invalid-model', at, message)
    return null
  }
  const { name, value: node } = statement
  if (node.kind === 'invalid') {
    for (const inner of node.operands)
      if (inner.kind === 'call') for (const arg of inner.operands) definitions.resolve(arg, source)
    return null
  }
  if (node.kind === 'fold') {
    const advice = `Say when it is taken, as in ${quote(`final(${source.slice(node)})`)}, or put it inside “max(…)”.`
    return fail(node, `${source.quote(node)} is a value at one time. ${advice}`)
  }
  if (node.kind !== 'call' || node.operands.length !== 1) {
    return fail(
      node,
      `${source.quote(node)} is not a goal. A goal is one of ${GOAL_FORMS}, with any arithmetic inside the brackets.`,
    )
  }

  const [argument] = node.operands
  const term = definitions.resolve(argument, source)
  const word = keyOf(node.callee).toLowerCase()
  const kind = GOAL_KINDS.find((each) => each === word)
  if (!kind) {
    const meant = SYNONYMS.find(([pattern]) => pattern.test(word))?.[1] ?? nearest(word, GOAL_KINDS)
    source.error(
      'unknown-name',
      node.callee,
      `Unknown goal ${source.quote(node.callee)}.${didYouMean(meant)} A goal is one of ${GOAL_FORMS}.`,
    )
    return null
  }
  if (statement.window && (kind === 'final' || kind === 'time')) {
    const message = `The goal “${kind}” takes no “over”, which is for “integral”, “mean”, “max” and “min”. Remove it.`
    return fail(statement.window, message)
  }
  const ends = statement.window?.operands.map(
    (end) => definitions.constant(end, 'A time after “over”', { source }).term,
  )
  if ([term, ...(ends ?? [])].some(({ uses }) => uses & Uses.error)) return null

  const expression = kind === 'time' ? margin(term, true, definitions.graph) : term
  if (expression.uses & Uses.error) {
    return fail(
      argument,
      `The goal “time” needs a condition with “>=”, “>”, “<=” or “<”, as in “time(y >= 1)”, not ${source.quote(argument)}.`,
    )
  }
  const plain = (range: Range): string => source.slice(range).replace(/#.*|;/g, '').replace(/\s+/g, ' ')
  const over = ends ? ` over ${statement.window!.operands.map(plain).join(' to ') || 'last period'}` : ''
  const window = !ends ? null : ends.length === 0 ? 'last' : { from: ends[0], to: ends[1] }
  return { name: name?.name ?? null, kind, expression, text: `${kind}(${plain(argument)})${over}`, window }
}

/** Why a goal cannot be asked of this period and horizon, if it cannot. */
export function misfit({ kind, text, window }: Goal, definitions: Definitions): string | undefined {
  const horizon = definitions.valueOf(definitions.declarations.all.get('horizon'))
  if (window === 'last') {
    if (definitions.periodSource === 'none')
      return '“over last period” needs a period, and none can be found from the equations. Add “period = …”, or write “over A to B”.'
    const period = definitions.valueOf(definitions.declarations.period)
    if (period > horizon * (1 + ROUNDING))
      return `The horizon, ${horizon}, is shorter than the period, ${period}, so there is no last period. Lengthen it, or remove “over last period”.`
  } else if (horizon === Infinity && kind !== 'final') {
    const advice = kind === 'time' || window ? 'Give a finite horizon.' : `Write ${quote(`${text} over last period`)}.`
    return `With “horizon = inf”, a goal is “final” or is taken “over last period”. ${advice}`
  } else if (window) {
    const [from, to] = [window.from, window.to].map((end) => definitions.evaluate(end))
    if (from < 0 || from >= to || to > horizon * (1 + ROUNDING))
      return `This goal is taken from ${from} to ${to}. Give two times in rising order, between 0 and the horizon, ${horizon}.`
  }
}

/** A term that is ≥ 0 exactly where the truth of a condition equals `wanted`. */
function margin(condition: Term, wanted: boolean, graph: Graph): Term {
  if (!('args' in condition)) return BROKEN
  const { op, args, at } = condition
  if (op === 'not') return margin(args[0], !wanted, graph)
  if (op === 'and' || op === 'or') {
    const parts = [margin(args[0], wanted, graph), margin(args[1], wanted, graph)]
    return graph.operation((op === 'and') === wanted ? 'min' : 'max', parts, at)
  }
  if (op !== 'ge' && op !== 'gt' && op !== 'le' && op !== 'lt') return BROKEN
  const rising = (op === 'ge' || op === 'gt') === wanted
  const difference = graph.operation('sub', rising ? args : [args[1], args[0]], at)
  const strict = (op === 'gt' || op === 'lt') === wanted
  // d > 0 exactly where d − 2⁻¹⁰⁷⁴ ≥ 0. It matters where d stays at 0, as in max(y − 1, 0) > 0.
  return strict ? graph.operation('sub', [difference, numberTerm(Number.MIN_VALUE)], at) : difference
}
