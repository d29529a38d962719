import { EPSILON, indexOfLargest, type Vector, zeros } from '../../algebra/vector.ts'
import { Interpreter, type Point } from '../../compile/evaluate.ts'
import { FAST, type Node, reachable, SLOW } from '../../compile/graph.ts'
import type { Scope } from '../../compile/scope.ts'
import type { Problem } from '../../compile/problem.ts'
import type { System } from '../../compile/system.ts'
import { brief, Trouble } from '../../trouble.ts'

/** Past this size, a value that is not finite is an overflow rather than a matter of domain. */
const HUGE = 1e100

/** A step this short, as a fraction of the period, is accepted whatever its error: it is crossing a singular point. */
export const FORCED_STEP = 1e-12
export const MAX_FORCED_STEPS = 300
/** A step that fails at the edge of a domain is a few times as long as one that leaves a state as it is. */
const AT_EDGE = 16 * EPSILON

/** Whether the last attempt failed for no more than the last digits of x. Steps too short to change those would go on for ever. */
export function isAtEdge({ scope, values }: System, t: number, x: Vector): boolean {
  if (!scope.fault) return false
  const stage = statesOf(scope.fault.point, x.length)
  const nudged = x.map((value, k) => (Math.abs(stage[k] - value) <= AT_EDGE * Math.abs(value) ? stage[k] : value))
  return !values.run(t, nudged, 0, zeros(values.size), 0)
}

/** Why no step from x succeeds, however short. */
export function stepFailure(system: System, x: Vector): Trouble {
  const { problem, scope, floor } = system
  const growth = Array.from(floor, (size, i) => (x[i] === 0 ? 0 : Math.abs(x[i]) / size))
  const largest = indexOfLargest(growth)
  const { fault } = scope
  // A stage that the shortest step throws further than the state is large has left the domain by a runaway.
  const runsAway =
    !fault ||
    Math.abs(x[largest]) > HUGE ||
    statesOf(fault.point, x.length).some((value, i) => Math.abs(value - x[i]) > Math.max(Math.abs(x[i]), floor[i]))
  return (runsAway ? null : domainError(problem, fault, x)) ?? blowUp(system.names[largest])
}

/** The last so many states of a point. */
function statesOf({ slow, fast }: Point, count: number): number[] {
  return [...Array.from(slow), ...Array.from(fast)].slice(-count)
}

export function blowUp(name: string): Trouble {
  return new Trouble(
    'blow-up',
    `The value or the rate of ${name} grows without bound. Check the signs in its equation, or end the horizon before this time.`,
  )
}

export function sliding(problem: Problem, index: number): Trouble {
  const { argument, at } = problem.switches[index]
  return new Trouble(
    'unsupported',
    `The solution sticks to the switch on ${statesIn(problem, argument)}: each side drives it back to the other. ` +
      'Replace the switch by a steep tanh or, if only the start sticks, change the start values.',
    at,
  )
}

export function pilingUp(problem: Problem, index: number): Trouble {
  return new Trouble(
    'unsupported',
    'The jumps pile up: ever more of them come in ever less time. Let the last ones be left out, with a further ' +
      'condition, or end the horizon before this time.',
    problem.switches[index]?.at,
  )
}

/** Traces a value that is not finite back to the operation that made it. `reached` is the last point that had one. */
export function domainError(
  problem: Problem,
  { roots, point }: NonNullable<Scope['fault']>,
  reached?: Vector,
): Trouble | null {
  const interpreter = new Interpreter(roots)
  interpreter.run(point)
  const value = (node: Node): number => interpreter.valueOf(node)
  const firstBroken = (nodes: readonly Node[]): Node | undefined => nodes.find((node) => !Number.isFinite(value(node)))
  let origin: Node | undefined
  for (let node = firstBroken(roots); node;) {
    origin = node
    node = firstBroken(node.op === 'if' ? [node.args[value(node.args[0]) !== 0 ? 1 : 2]] : node.args)
  }
  if (!origin || origin.args.length === 0) return null
  const [a, b] = origin.args.map(value)
  const states = statesIn(problem, origin.op === 'div' ? origin.args[1] : origin)
  if (origin.op === 'entry')
    return new Trouble(
      'not-finite',
      `A list of ${origin.args.length - 1} has no entry ${brief(a)}. Keep its index whole and in range, with floor, mod or min.`,
      origin.at,
    )
  if (!Number.isNaN(value(origin)) && !['div', 'log', 'log10'].includes(origin.op) && a !== 0) return blowUp(states)
  // A stage that falls just on a pole divides by zero, where the solution only runs into it.
  const isAhead = reached && statesOf(point, reached.length).some((state, i) => state !== reached[i])
  if (origin.op === 'div' && a !== 0 && isAhead && origin.args[1].uses & (SLOW | FAST)) return blowUp(states)
  const what =
    origin.op === 'div'
      ? `A division by ${brief(b)}`
      : origin.op === 'pow'
        ? `The power (${brief(a)})^${brief(b)}`
        : `The call ${origin.op}(${brief(a)})`
  return new Trouble(
    'not-finite',
    `${what}, which depends on ${states}, has no finite value. Keep its argument in range with max or if, ` +
      'change the start values, or end the horizon before this time.',
    origin.at,
  )
}

function statesIn(problem: Problem, node: Node): string {
  const names = reachable([node]).flatMap(({ op, value }) =>
    op === 'slow' || op === 'fast' ? [problem[op].names[value]] : op === 'time' ? ['t'] : [],
  )
  return names.length === 0 ? 'the parameters' : names.slice(0, 4).join(', ') + (names.length > 4 ? ' and more' : '')
}
