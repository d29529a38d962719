import type { Vector } from '../../algebra/vector.ts'
import { FAST, isMode, type Node, reachable, SLOW, TIME } from '../../compile/graph.ts'
import { Enclosure, type Interval, shapes, slowBox } from '../../compile/interval.ts'
import { Trouble } from '../../trouble.ts'

const CELLS_PER_PERIOD = 16
/** A cell is split while some term spans more than this share of its whole range in it. */
const LARGEST_SPAN = 0.5
/** Shallower splits are left to the error estimate, which cannot miss anything so wide. */
const NARROW_DEPTH = 2
const MAX_DEPTH = 36
const MAX_NODES = 200_000

const UNKNOWN: Interval = [NaN, NaN]

/** A stretch of time over which the time switches keep their modes. */
export interface Segment {
  from: number
  to: number
  modes: Vector
}

interface Cell {
  from: number
  to: number
  depth: number
}

/**
 * Finds what is smooth but narrow in the forcing, such as a Gaussian pulse, which could pass between all the points
 * of a mesh and of its refinement alike. Interval arithmetic bounds each term over a whole cell, so it misses nothing.
 */
export class FeatureFinder {
  /** Whether a feature could move with the slow states. */
  readonly readsSlow: boolean
  private readonly roots: readonly Node[]
  readonly watched: Node[]
  private readonly constants: Vector
  private readonly moving: number

  /** Modes that depend on the `moving` states are not known in advance. */
  constructor(roots: readonly Node[], constants: Vector, moving: number) {
    this.moving = moving
    this.roots = roots
    this.constants = constants
    this.watched = reachable(roots, isMode).filter((node) => (node.uses & (TIME | FAST)) === TIME && shapes(node, TIME))
    this.readsSlow = this.watched.some(({ uses }) => (uses & SLOW) !== 0)
  }

  /** Times, in order, that a mesh needs among its nodes. */
  find(segments: Segment[], period: number, slow: Vector): number[] {
    if (this.watched.length === 0) return []
    const ranges = new Map<Node, Interval>()
    const plans = segments.map(({ from, to, modes }) => {
      const watched = this.inUse(modes)
      const enclosure = new Enclosure(watched)
      const measure = (cell: Cell): Interval[] =>
        enclosure.over(slowBox([cell.from, cell.to], [slow, slow], modes, this.constants))
      const count = Math.max(4, Math.ceil((CELLS_PER_PERIOD * (to - from)) / period - 1e-9))
      const node = (i: number): number => from + ((to - from) * i) / count
      const cells = Array.from({ length: count }, (_, i) => ({ from: node(i), to: node(i + 1), depth: 0 }))
      const bounds = cells.map(measure)
      for (const inCell of bounds) watched.forEach((term, i) => widen(ranges, term, inCell[i]))
      return { watched, measure, cells, bounds }
    })
    return plans.flatMap(({ watched, measure, cells, bounds }) => {
      const limits = watched.map((term) => LARGEST_SPAN * width(ranges.get(term) ?? UNKNOWN))
      const leaves: Cell[] = []
      const visit = (cell: Cell, inCell = measure(cell)): void => {
        const wide = limits.some((limit, i) => width(inCell[i]) > limit)
        if (wide && cell.depth < MAX_DEPTH) for (const half of halves(cell)) visit(half)
        else if (leaves.push(cell) > MAX_NODES) throw tooQuick()
      }
      cells.forEach((cell, i) => visit(cell, bounds[i]))
      return leaves.some(({ depth }) => depth >= NARROW_DEPTH) ? graded(leaves).map(({ from }) => from) : []
    })
  }

  /** The watched terms, less those in a branch that a time switch has turned off. */
  private inUse(modes: Vector): Node[] {
    const valueOf = (node: Node): number => {
      if (node.op === 'number') return node.value
      if (node.op === 'mode') return node.uses & this.moving ? NaN : modes[node.value]
      return node.op === 'sub' && node.args[0].op === 'number' && isMode(node.args[1])
        ? node.args[0].value - valueOf(node.args[1])
        : NaN
    }
    const off = new Set<Node>()
    for (const node of reachable(this.roots, isMode))
      if (valueOf(node) === 0 || (node.op === 'mul' && node.args.some((arg) => off.has(arg)))) off.add(node)
    const used = new Set(this.roots)
    for (const node of used) {
      if (isMode(node) || off.has(node)) continue
      const [condition, chosen, other] = node.args
      const known = node.op === 'if' && (off.has(condition) || !Number.isNaN(valueOf(condition)))
      for (const arg of known ? [off.has(condition) ? other : chosen] : node.args) used.add(arg)
    }
    return this.watched.filter((node) => used.has(node))
  }
}

function tooQuick(): Trouble {
  const message = `The forcing changes too quickly to follow with ${MAX_NODES} steps a period. Declare a shorter period.`
  return new Trouble('limit-reached', message)
}

function width([lowest, highest]: Interval): number {
  return highest - lowest
}

function widen(ranges: Map<Node, Interval>, node: Node, bounds: Interval): void {
  if (!Number.isFinite(width(bounds))) return
  const [lowest, highest] = ranges.get(node) ?? bounds
  ranges.set(node, [Math.min(lowest, bounds[0]), Math.max(highest, bounds[1])])
}

function halves({ from, to, depth }: Cell): Cell[] {
  const middle = (from + to) / 2
  return [
    { from, to: middle, depth: depth + 1 },
    { from: middle, to, depth: depth + 1 },
  ]
}

/** Splits cells until none is more than twice its neighbour, so that a pulse's tails are seen too. */
function graded(cells: Cell[]): Cell[] {
  for (let before = 0; cells.length > before;) {
    const last = cells
    before = last.length
    cells = last.flatMap((cell, i) =>
      Math.max(last.at(i - 1)!.depth, last[(i + 1) % last.length].depth) > cell.depth + 1 ? halves(cell) : [cell],
    )
  }
  return cells
}
