import type { Vector } from '../algebra/vector.ts'
import { GAMMA_MINIMUM } from '../algebra/gamma.ts'
import { applyOperator } from '../model/index.ts'
import { isMode, type Node, type Operation, reachable } from './graph.ts'

export type Interval = [lowest: number, highest: number]

const EVERYTHING: Interval = [-Infinity, Infinity]

const SHAPING = new Set<Node['op']>([
  'sin',
  'cos',
  'exp',
  'tanh',
  'atan',
  'pow',
  'erf',
  'expm1',
  'bernoulli',
  'logPower',
])

/** Whether a node can turn a gentle change in the given kind of variable into a narrow feature. */
export function shapes({ op, args }: Node, variable: number): boolean {
  return SHAPING.has(op) || (op === 'div' && (args[1].uses & variable) !== 0)
}

/** Bounds on expressions over a box, with modes held. */
export class Enclosure {
  private readonly terms: { node: Node; args: number[] }[]
  private readonly roots: number[]

  constructor(roots: readonly Node[]) {
    const nodes = reachable(roots, isMode)
    const places = new Map(nodes.map((node, place) => [node, place]))
    this.terms = nodes.map((node) => ({ node, args: isMode(node) ? [] : node.args.map((arg) => places.get(arg)!) }))
    this.roots = roots.map((root) => places.get(root)!)
  }

  /** `box` bounds the time, each state, each constant and each mode. */
  over(box: (leaf: Node) => Interval): Interval[] {
    const bounds: Interval[] = []
    for (const { node, args } of this.terms)
      if (args.length > 0)
        bounds.push(
          enclose(
            node.op as Operation,
            args.map((place) => bounds[place]),
          ),
        )
      else bounds.push(node.op === 'number' ? [node.value, node.value] : box(node))
    return this.roots.map((place) => bounds[place])
  }
}

/** The box of some times and of the slow states between two corners, for expressions that use no fast state. */
export function slowBox(
  times: Interval,
  corners: [Vector, Vector],
  modes: Vector,
  constants: Vector,
): (leaf: Node) => Interval {
  return ({ op, value }) =>
    op === 'time'
      ? times
      : hull(op === 'slow' ? [corners[0][value], corners[1][value]] : [(op === 'mode' ? modes : constants)[value]])
}

/** Bounds on an operation's value, given bounds on its arguments. Not a number where it is undefined. */
function enclose(op: Operation, args: Interval[]): Interval {
  const [a, b, c] = args
  const at = (x: number, y = 0): number => applyOperator(op, [x, y])
  const corners = (): number[] => [at(a[0], b[0]), at(a[0], b[1]), at(a[1], b[0]), at(a[1], b[1])]
  switch (op) {
    case 'add':
    case 'sub':
    case 'atan2':
      return hull(corners())
    case 'mul':
      return a === b && holds(a, 0) ? hull([0, a[0] * a[0], a[1] * a[1]]) : hull(corners())
    case 'div':
      return holds(b, 0) ? EVERYTHING : hull(corners())
    case 'pow':
      return hull(holds(a, 0) ? [...corners(), at(0, b[0])] : corners())
    case 'if':
      return a[0] !== a[1] ? hull([...b, ...c]) : a[0] !== 0 ? b : c
    case 'sin':
    case 'cos': {
      const crest = op === 'sin' ? Math.PI / 2 : 0
      const [low, high] = hull([at(a[0]), at(a[1])])
      return [repeatsIn(a, crest + Math.PI, 2 * Math.PI) ? -1 : low, repeatsIn(a, crest, 2 * Math.PI) ? 1 : high]
    }
    case 'tan':
      return repeatsIn(a, Math.PI / 2, Math.PI) ? EVERYTHING : [at(a[0]), at(a[1])]
    case 'cosh':
      return hull([at(a[0]), at(a[1]), ...(holds(a, 0) ? [1] : [])])
    case 'entry': {
      const entries = args.slice(Math.max(1, Math.round(a[0])), Math.max(1, Math.round(a[1]) + 1))
      return entries.length > 0 ? entries.reduce((all, one) => hull([...all, ...one])) : [NaN, NaN]
    }
    case 'lgamma':
      if (a[0] <= 0 && a[0] < a[1]) return EVERYTHING
      return hull([at(a[0]), at(a[1]), ...(holds(a, GAMMA_MINIMUM) ? [at(GAMMA_MINIMUM)] : [])])
    case 'polygamma':
      return a[0] <= 0 && a[0] < a[1] ? EVERYTHING : hull(corners())
    case 'bernoulli':
      // x/(eˣ − 1) and its slope are monotone. Its higher derivatives are not.
      return b[0] > 1 && a[0] < a[1] ? EVERYTHING : hull(corners())
    case 'logPower':
      return enclosePower(args)
    default:
      return hull([at(a[0]), at(a[1])])
  }
}

function enclosePower([rest, ...factors]: Interval[]): Interval {
  let exponent = rest
  for (let i = 0; i < factors.length; i += 3) {
    const [logarithm, power, [logs]] = factors.slice(i, i + 3)
    if (logs > 0) return EVERYTHING
    // The base may reach 0, or pass it by the rounding of its bounds.
    const finite = logarithm.map((bound) => (bound > -Number.MAX_VALUE ? bound : -Number.MAX_VALUE)) as Interval
    exponent = enclose('add', [exponent, enclose('mul', [power, finite])])
  }
  return enclose('exp', [exponent])
}

export function hull(values: number[]): Interval {
  return [Math.min(...values), Math.max(...values)]
}

function holds([lowest, highest]: Interval, value: number): boolean {
  return lowest <= value && value <= highest
}

/** Whether the interval holds value + n·spacing for some whole n. */
function repeatsIn([lowest, highest]: Interval, value: number, spacing: number): boolean {
  return Math.ceil((lowest - value) / spacing) <= Math.floor((highest - value) / spacing)
}
