import { ELEMENTARY } from '../algebra/elementary.ts'
import type { Vector } from '../algebra/vector.ts'
import { GAMMA_MINIMUM } from '../algebra/gamma.ts'
import { applyOperator } from '../model/index.ts'
import { isMode, type Node, type Operation, reachable } from './graph.ts'

export type Interval = [lowest: number, highest: number]

export const EVERYTHING: Interval = [-Infinity, Infinity]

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

/** The operations that `Enclosure` bounds without making a list. Most are these. */
const [ADD, SUB, MUL, SQUARE, DIV, NEG, EXP, OTHER] = [0, 1, 2, 3, 4, 5, 6, 7]
const PLAIN: Partial<Record<Node['op'], number>> = { add: ADD, sub: SUB, mul: MUL, div: DIV, neg: NEG, exp: EXP }

/** Bounds on expressions over a box, with modes held. */
export class Enclosure {
  /** The leaves, then the operations, each after its arguments. */
  private readonly nodes: Node[]
  private readonly leafCount: number
  private readonly args: number[][]
  private readonly firsts: Int32Array
  private readonly lasts: Int32Array
  private readonly kinds: Uint8Array
  private readonly roots: number[]
  private readonly lows: Vector
  private readonly highs: Vector

  constructor(roots: readonly Node[]) {
    const all = reachable(roots, isMode)
    const isLeaf = (node: Node): boolean => isMode(node) || node.args.length === 0
    const leaves = all.filter(isLeaf)
    const nodes = (this.nodes = [...leaves, ...all.filter((node) => !isLeaf(node))])
    const places = new Map(nodes.map((node, place) => [node, place]))
    this.leafCount = leaves.length
    this.args = nodes.map((node) => (isLeaf(node) ? [] : node.args.map((arg) => places.get(arg)!)))
    this.firsts = Int32Array.from(this.args, (args) => args[0] ?? 0)
    this.lasts = Int32Array.from(this.args, (args) => args.at(-1) ?? 0)
    this.kinds = Uint8Array.from(nodes, ({ op, args }) =>
      op === 'mul' && args[0] === args[1] ? SQUARE : (PLAIN[op] ?? OTHER),
    )
    this.roots = roots.map((root) => places.get(root)!)
    this.lows = Float64Array.from(nodes, ({ value }) => value)
    this.highs = this.lows.slice()
  }

  /** `box` bounds the time, each state, each constant and each mode. */
  over(box: (leaf: Node) => Interval): Interval[] {
    const { nodes, lows, highs } = this
    for (let n = 0; n < this.leafCount; n++) {
      if (nodes[n].op === 'number') continue
      const bounds = box(nodes[n])
      lows[n] = bounds[0]
      highs[n] = bounds[1]
    }
    this.boundOperations()
    return this.roots.map((place) => [lows[place], highs[place]])
  }

  private boundOperations(): void {
    const { lows, highs, kinds, firsts, lasts } = this
    for (let n = this.leafCount; n < kinds.length; n++) {
      const a0 = lows[firsts[n]]
      const a1 = highs[firsts[n]]
      const b0 = lows[lasts[n]]
      const b1 = highs[lasts[n]]
      switch (kinds[n]) {
        case ADD:
          this.set(n, a0 + b0, a1 + b1)
          break
        case SUB:
          this.set(n, a0 - b1, a1 - b0)
          break
        case NEG:
          this.set(n, -a1, -a0)
          break
        case EXP:
          this.set(n, ELEMENTARY.exp(a0), ELEMENTARY.exp(a1))
          break
        case SQUARE:
          this.set(n, a0 <= 0 && a1 >= 0 ? 0 : Math.min(a0 * a0, a1 * a1), Math.max(a0 * a0, a1 * a1))
          break
        case MUL:
          this.span(n, a0 * b0, a0 * b1, a1 * b0, a1 * b1)
          break
        case DIV:
          if (b0 <= 0 && b1 >= 0) this.set(n, -Infinity, Infinity)
          else this.span(n, a0 / b0, a0 / b1, a1 / b0, a1 / b1)
          break
        default:
          this.boundOther(n)
      }
    }
  }

  private boundOther(n: number): void {
    const args = this.args[n].map((place): Interval => [this.lows[place], this.highs[place]])
    const bounds = enclose(this.nodes[n].op as Operation, args)
    this.set(n, bounds[0], bounds[1])
  }

  private span(n: number, a: number, b: number, c: number, d: number): void {
    this.set(n, Math.min(a, b, c, d), Math.max(a, b, c, d))
  }

  private set(n: number, low: number, high: number): void {
    this.lows[n] = low
    this.highs[n] = high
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

/** Bounds on any other operation's value, given bounds on its arguments. Not a number where it is undefined. */
function enclose(op: Operation, args: Interval[]): Interval {
  const [a, b, c] = args
  const at = (x: number, y = 0): number => applyOperator(op, [x, y])
  const corners = (): number[] => [at(a[0], b[0]), at(a[0], b[1]), at(a[1], b[0]), at(a[1], b[1])]
  switch (op) {
    case 'atan2':
      return hull(corners())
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
    const [low, high] = hull(power.flatMap((n) => finite.map((log) => n * log)))
    exponent = [exponent[0] + low, exponent[1] + high]
  }
  return enclose('exp', [exponent])
}

export function hull(values: number[]): Interval {
  let [lowest, highest] = [Infinity, -Infinity]
  for (let i = 0; i < values.length; i++) {
    lowest = Math.min(lowest, values[i])
    highest = Math.max(highest, values[i])
  }
  return [lowest, highest]
}

function holds([lowest, highest]: Interval, value: number): boolean {
  return lowest <= value && value <= highest
}

/** Whether the interval holds value + n·spacing for some whole n. */
function repeatsIn([lowest, highest]: Interval, value: number, spacing: number): boolean {
  return Math.ceil((lowest - value) / spacing) <= Math.floor((highest - value) / spacing)
}
