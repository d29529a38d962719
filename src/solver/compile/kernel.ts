import { generated } from '../algebra/generated.ts'
import type { Pattern } from '../algebra/pattern.ts'
import { type Vector, zeros } from '../algebra/vector.ts'
import type { Work } from '../types.ts'
import type { Differentiator } from './derive.ts'
import { Interpreter, type Point } from './evaluate.ts'
import { FAST, isMode, type Node, reachable, SLOW, TIME } from './graph.ts'

/** The engine optimises only functions of moderate length, so a large kernel is compiled in parts. */
const NODES_PER_FUNCTION = 900

const INFIX: Partial<Record<Node['op'], string>> = { add: '+', sub: '-', mul: '*', div: '/' }

type Run = (t: number, x: Vector, from: number, out: Vector, to: number, kept: Vector, modes: Vector) => boolean
type Keep = (constants: Vector, frozen: Vector, modes: Vector, kept: Vector) => void

/** What a system's kernels read besides t and the moving states. */
export class Scope {
  readonly constants: Vector
  readonly modes: Vector
  readonly work: Work
  /** The slow states, where they stand still. Otherwise they move, and come before the fast ones. */
  readonly frozen: Vector | null
  readonly slowCount: number
  /** Counts changes to `frozen` and to the modes that depend on it alone. */
  version = 0
  /** The last evaluation whose values were not finite. */
  fault: { roots: readonly Node[]; point: Point } | null = null

  constructor(constants: Vector, modes: Vector, work: Work, slowCount: number, freezeSlow: boolean) {
    this.constants = constants
    this.modes = modes
    this.work = work
    this.slowCount = slowCount
    this.frozen = freezeSlow ? zeros(slowCount) : null
  }

  point(time: number, x: Vector, from: number): Point {
    const slow = this.frozen?.slice() ?? x.slice(from, from + this.slowCount)
    return { time, slow, fast: x.slice(this.frozen ? from : from + this.slowCount), constants: this.constants }
  }
}

/** Lists the outputs of a kernel: values first, then the entries of sparse Jacobians. */
export class Layout {
  readonly outputs: Node[]
  readonly valueCount: number

  constructor(values: readonly Node[]) {
    this.outputs = [...values]
    this.valueCount = values.length
  }

  jacobian(of: readonly Node[], by: Differentiator): Pattern {
    const offset = this.outputs.length
    const rows: number[] = []
    const columns: number[] = []
    of.forEach((node, row) => {
      for (const [column, derivative] of by.gradient(node)) {
        rows.push(row)
        columns.push(column)
        this.outputs.push(derivative)
      }
    })
    return { offset, rows: Int32Array.from(rows), columns: Int32Array.from(columns) }
  }
}

/** Compiled expressions. Terms that depend only on constants and frozen states are computed once for each `Scope.version`. */
export class Kernel {
  readonly size: number
  private readonly scope: Scope
  private readonly layout: Layout
  private code: Run | null = null
  private keep: Keep | null = null
  private kept = zeros(0)
  private version = -1
  private interpreter: Interpreter | null = null

  constructor(scope: Scope, layout: Layout) {
    this.scope = scope
    this.layout = layout
    this.size = layout.outputs.length
  }

  /** Reads the states from x[from…] and writes to out[to…]. False if a value is not finite. */
  run(t: number, x: Vector, from: number, out: Vector, to: number): boolean {
    return this.runUnchecked(t, x, from, out, to) || this.recover(t, x, from, out, to)
  }

  /** As `run`, but false for any output that is not finite, and those are left as they are. */
  runUnchecked(t: number, x: Vector, from: number, out: Vector, to: number): boolean {
    const { scope } = this
    if (this.version !== scope.version) this.prepare()
    scope.work.evaluations++
    return this.code!(t, x, from, out, to, this.kept, scope.modes)
  }

  private prepare(): void {
    const { scope } = this
    if (!this.code) this.compile()
    this.keep!(scope.constants, scope.frozen ?? this.kept, scope.modes, this.kept)
    this.version = scope.version
  }

  /**
   * A held mode can carry a branch out of its domain, as in max(u, 0)^1.5 just past u = 0: there the equations are
   * taken as written. An infinite slope, as of sqrt(u) at 0, only steers Newton's method and is taken as 0.
   */
  private recover(t: number, x: Vector, from: number, out: Vector, to: number): boolean {
    const { outputs, valueCount } = this.layout
    const valuesAreFinite = (): boolean => out.subarray(to, to + valueCount).every(Number.isFinite)
    if (!valuesAreFinite()) {
      const point = this.scope.point(t, x, from)
      out.set((this.interpreter ??= new Interpreter(outputs)).run(point), to)
      if (!valuesAreFinite()) {
        this.scope.fault = { roots: outputs.slice(0, valueCount), point }
        return false
      }
    }
    for (let i = to + valueCount; i < to + outputs.length; i++) if (!Number.isFinite(out[i])) out[i] = 0
    return true
  }

  private compile(): void {
    const moving = TIME | FAST | (this.scope.frozen ? 0 : SLOW)
    const still = (node: Node): boolean => (node.uses & moving) === 0
    const stop = (node: Node): boolean => still(node) || isMode(node)
    const slots = new Map<Node, number>()
    const parts: Run[] = []
    const { outputs } = this.layout
    for (let first = 0, last = 0; first < outputs.length || parts.length === 0; first = last) {
      const seen = new Set<Node>()
      while (last < outputs.length && seen.size + last - first < NODES_PER_FUNCTION)
        for (const node of reachable([outputs[last++]], (node) => stop(node) || seen.has(node))) seen.add(node)
      let source = ''
      for (const node of [...seen].sort((a, b) => a.id - b.id)) {
        if (still(node) && node.op !== 'number' && !slots.has(node)) slots.set(node, slots.size)
        source += `const v${node.id}=${slots.has(node) ? `k[${slots.get(node)}]` : this.expression(node)}\n`
      }
      const results = outputs.slice(first, last).map((node) => `v${node.id}`)
      source += results.map((name, i) => `o[j+${first + i}]=${name}\n`).join('')
      parts.push(generated('t,x,i,o,j,k,m', `${source}const s=${results.join('+') || 0}\nreturn s-s===0`))
    }
    this.code = parts.length === 1 ? parts[0] : (...args) => parts.reduce((ok, part) => part(...args) && ok, true)
    const terms = reachable([...slots.keys()], isMode).map((node) => `const v${node.id}=${this.expression(node)}\n`)
    const stores = [...slots].map(([node, slot]) => `k[${slot}]=v${node.id}\n`)
    this.keep = generated('p,y,m,k', terms.join('') + stores.join(''))
    this.kept = zeros(slots.size)
  }

  private expression(node: Node): string {
    const { frozen, slowCount } = this.scope
    const [a, b, c] = node.args.map((arg) => `v${arg.id}`)
    switch (node.op) {
      case 'number':
        return String(node.value)
      case 'time':
        return 't'
      case 'constant':
        return `p[${node.value}]`
      case 'mode':
        return `m[${node.value}]`
      case 'slow':
        return frozen ? `y[${node.value}]` : `x[i+${node.value}]`
      case 'fast':
        return `x[i+${frozen ? node.value : slowCount + node.value}]`
      case 'neg':
        return `-${a}`
      case 'if':
        return `${a}!==0?${b}:${c}`
      case 'heav':
        return `${a}>=0?1:0`
      default:
        return node.op in INFIX ? `${a}${INFIX[node.op]}${b}` : `Math.${node.op}(${b ? `${a},${b}` : a})`
    }
  }
}
