import { MAX_JUMPS } from '../limits.ts'
import { quote } from '../source.ts'
import { didYouMean, nearest } from '../spelling.ts'
import { fullName, type JumpStatement } from '../syntax/nodes.ts'
import type { Jump } from '../types.ts'
import { isState } from './declarations.ts'
import type { Definitions } from './definitions.ts'
import { BROKEN, Uses, VARYING, numberTerm, type Graph, type Term } from './graph.ts'
import { countsOf } from './indexing.ts'
import type { Resolver } from './resolve.ts'

const COMPARISON = /^(?:lt|le|gt|ge|eq|ne)$/
const LOGICAL = /^(?:and|or|not)$/

/** A statement with a loop stands for one jump for each count. */
function instancesOf(statements: JumpStatement[], definitions: Definitions): [JumpStatement, Resolver][] {
  const instances: [JumpStatement, Resolver][] = []
  for (const statement of statements) {
    const { loop } = statement
    const { first, length } = loop ? countsOf(loop.bounds, definitions.resolver()) : { first: 0, length: 1 }
    if (instances.length + length > MAX_JUMPS) {
      const message = `The model has more than ${MAX_JUMPS} jumps, which is the limit. Use a shorter period, or a smooth input.`
      definitions.source.abandon('too-large', statement, message)
    }
    for (let i = 0; i < length; i++)
      instances.push([statement, definitions.resolver(undefined, { loop, count: first + i })])
  }
  return instances
}

export function jumpConditions(statements: JumpStatement[], definitions: Definitions): Term[] {
  const conditional = statements.filter(({ timing }) => timing === 'when')
  return instancesOf(conditional, definitions).map(([{ moment }, resolver]) => definitions.resolve(moment, resolver))
}

export function readJumps(statements: JumpStatement[], definitions: Definitions): Jump[] {
  const resets = new Set<string>()
  return instancesOf(statements, definitions).flatMap(([statement, resolver]) => {
    const at = definitions.source.span(statement)
    const state = jumpingState(statement, resolver)
    const value = definitions.resolve(statement.amount, resolver)
    const phase = statement.timing === 'at' ? readPhase(statement, resolver) : null
    const condition = phase ? null : readCondition(statement, resolver)
    if (state.op !== 'slow' && state.op !== 'fast') return []
    const isReset = statement.change === 'to'
    if (
      isReset &&
      phase &&
      phase !== BROKEN &&
      resets.size === resets.add(`${state.op} ${state.index} ${definitions.evaluate(phase)}`).size
    )
      resolver.fail(statement, 'An earlier jump sets this state to a value at the same time. Keep one of them.')
    const amount = isReset ? definitions.graph.operation('sub', [value, state], at) : value
    return { target: state.op, state: state.index, amount, replaces: isReset, phase, condition, at }
  })
}

function jumpingState({ target }: JumpStatement, resolver: Resolver): Term {
  const { declarations } = resolver.scope
  if (target.kind === 'variable' && !declarations.find(target) && !declarations.isDoubtful(target)) {
    const name = fullName(target)
    const meant = nearest(
      name,
      declarations
        .candidates()
        .filter(isState)
        .map((state) => state.name),
    )
    resolver.source.errorOnce(
      'unknown-name',
      target,
      `Unknown state ${quote(name)}.${didYouMean(meant) || ' Declare it with “state”.'}`,
    )
    return BROKEN
  }
  const term = resolver.resolve(target)
  const isAlias = target.kind === 'variable' && !isState(declarations.find(target) ?? { kind: 'expression' })
  if (term.uses & Uses.error || ((term.op === 'slow' || term.op === 'fast') && !isAlias)) return term
  return resolver.fail(
    target,
    `Only a state can jump, and ${resolver.source.quote(target)} is not one. Declare it with “state”; between jumps, its equation may be “… = 0”.`,
  )
}

function readPhase({ moment }: JumpStatement, resolver: Resolver): Term {
  const { scope, source } = resolver
  const advice = 'For a condition, write “when” in place of “at”.'
  const { term, value } = scope.asConstant(
    scope.resolve(moment, resolver),
    moment,
    'The time of a jump',
    resolver,
    advice,
  )
  if (scope.periodSource === 'none' && term !== BROKEN)
    return resolver.fail(
      moment,
      `A jump with “at” repeats every period, and none can be found from the equations. Add “period = …”, or write ${quote(`when t >= ${source.slice(moment)}`)} for a single jump.`,
    )
  return value < 0
    ? resolver.fail(
        moment,
        `The time ${source.quote(moment)} of this jump is ${value}. The first jump comes at 0 or later.`,
      )
    : term
}

function readCondition({ moment }: JumpStatement, resolver: Resolver): Term {
  const { scope, source } = resolver
  const term = scope.resolve(moment, resolver)
  if (term.uses & Uses.error) return BROKEN
  const isCondition = COMPARISON.test(term.op) || LOGICAL.test(term.op) || term.op === 'if' || term.op === 'heav'
  if (!isCondition) {
    const advice =
      term.uses & VARYING
        ? `, as in ${quote(`${source.slice(moment)} > 0`)}`
        : `; for a time, write ${quote(`t >= ${source.slice(moment)}`)}`
    return resolver.fail(moment, `“when” needs a condition${advice}.`)
  }
  if (term.op === 'eq' && term.args.some(({ op }) => op === 'time'))
    source.warn(moment, `${source.quote(moment)} holds for an instant only. Write it with “>=”.`)
  return asCondition(term, source.span(moment), scope.graph)
}

/** Any other value within a condition is compared with 0. */
function asCondition(term: Term, at: Jump['at'], graph: Graph): Term {
  if (COMPARISON.test(term.op)) return term
  if (!('args' in term) || !LOGICAL.test(term.op)) return graph.operation('ne', [term, numberTerm(0)], at)
  return graph.operation(
    term.op,
    term.args.map((arg) => asCondition(arg, at, graph)),
    term.at,
  )
}
