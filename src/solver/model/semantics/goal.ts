import type { GoalKind } from '../../types.ts'
import type { Source } from '../source.ts'
import { didYouMean, nearest } from '../spelling.ts'
import type { Node } from '../syntax/nodes.ts'
import type { Goal } from '../types.ts'
import { keyOf } from './declarations.ts'
import type { Definitions } from './definitions.ts'
import { BROKEN, Uses, numberTerm, type Graph, type Term } from './graph.ts'

export const GOAL_KINDS: GoalKind[] = ['final', 'integral', 'mean', 'time']
export const GOAL_FORMS = '“final(y)”, “integral(u^2)”, “mean(u^2)” or “time(y >= 1)”'
const SYNONYMS: [RegExp, GoalKind][] = [
  [/^(?:avg|average)$/, 'mean'],
  [/^(?:int|sum|total|auc)$/, 'integral'],
  [/^(?:end|last|value)$/, 'final'],
  [/^(?:when|first|until)$/, 'time'],
]

/** Null after an error. */
export function readGoal(node: Node, definitions: Definitions, source: Source): Goal | null {
  const fail = (at: Node, message: string): null => {
    source.error('invalid-model', at, message)
    return null
  }
  if (node.kind === 'invalid') {
    for (const inner of node.operands)
      if (inner.kind === 'call') for (const arg of inner.operands) definitions.resolve(arg, source)
    return null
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
  if (term.uses & Uses.error) return null

  const quick = Uses.fast | Uses.time
  if ((kind === 'final' || kind === 'time') && term.uses & quick) {
    const advice =
      term.uses & Uses.fast
        ? 'For a fast state, use “mean” or “integral”, or add a slow state that follows it.'
        : "For the time, use “horizon”, or add a slow state with “clock' = 1”."
    const culprit = definitions.culprit(term, term.uses & Uses.fast || Uses.time)
    return fail(argument, `The goal “${kind}” may use only slow states, but it depends on ${culprit}. ${advice}`)
  }
  const expression = kind === 'time' ? margin(term, true, definitions.graph) : term
  if (expression.uses & Uses.error) {
    return fail(
      argument,
      `The goal “time” needs a condition with “>=”, “>”, “<=” or “<”, as in “time(y >= 1)”, not ${source.quote(argument)}.`,
    )
  }
  return { kind, expression, text: `${kind}(${source.slice(argument).replace(/#.*|;/g, '').replace(/\s+/g, ' ')})` }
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
