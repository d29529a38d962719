import { generated } from '../algebra/generated.ts'
import type { Pattern } from '../algebra/pattern.ts'
import { type Vector, zeros } from '../algebra/vector.ts'
import type { Meter } from '../meter.ts'
import type { Differentiator } from './derive.ts'
import { emit, slotOf, type Slots } from './emit.ts'
import { Interpreter, type Point } from './evaluate.ts'
import { FAST, type Node, SLOW, TIME } from './graph.ts'

type Keep = (kept: Vector, modes: Vector, constants: Vector, frozen: Vector | null) => void
type Run = (t: number, x: Vector, from: number, out: Vector, to: number, ...rest: Parameters<Keep>) => boolean
type RunStages = (step: Stages, nodes: number[], out: Vector, ...rest: Parameters<Keep>) => boolean

/** A step of length h from t, with its states one stage after another. */
export interface Stages {
  t: number
  h: number
  stages: Vector
}

/** What a system's kernels read besides t and the moving states. */
export class Scope {
  readonly constants: Vector
  readonly modes: Vector
  readonly meter: Meter
  /** The slow states, where they stand still. Otherwise they move, and come before the fast ones. */
  readonly frozen: Vector | null
  readonly slowCount: number
  /** Counts changes to the clock, to `frozen` and to the modes that depend on it alone. */
  version = 0
  /** The last evaluation whose values were not finite. */
  fault: { roots: readonly Node[]; point: Point } | null = null

  constructor(constants: Vector, modes: Vector, meter: Meter, slowCount: number, freezeSlow: boolean) {
    this.constants = constants
    this.modes = modes
    this.meter = meter
    this.slowCount = slowCount
    this.frozen = freezeSlow ? zeros(slowCount) : null
  }

  point(time: number, x: Vector, from: number): Point {
    const slow = this.frozen?.slice() ?? x.slice(from, from + this.slowCount)
    return { time, slow, fast: x.slice(this.frozen ? from : from + this.slowCount), constants: this.constants.slice() }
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
  /** The statements that compute the outputs, and the functions made of them as they are needed. */
  private bodies: string[] | null = null
  private atPoint: Run | null = null
  private atStages: RunStages | null = null
  private keep: Keep[] = []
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
    scope.meter.work.evaluations++
    this.atPoint ??= pointFunction(this.bodies!)
    return this.atPoint(t, x, from, out, to, this.kept, scope.modes, scope.constants, scope.frozen)
  }

  /** Runs at every stage of a step, and writes the results one after another. */
  runStages(step: Stages, nodes: number[], out: Vector): boolean {
    const { scope } = this
    if (this.version !== scope.version) this.prepare()
    this.atStages ??= stagesFunction(this.bodies!, this.size)
    if (this.atStages(step, nodes, out, this.kept, scope.modes, scope.constants, scope.frozen)) {
      scope.meter.work.evaluations += nodes.length
      return true
    }
    const { t, h, stages } = step
    const size = stages.length / nodes.length
    for (let i = 0; i < nodes.length; i++)
      if (!this.run(t + nodes[i] * h, stages, i * size, out, i * this.size)) return false
    return true
  }

  private prepare(): void {
    const { scope } = this
    if (!this.bodies) this.compile()
    scope.meter.spend(this.kept.length + this.size)
    for (const keep of this.keep) keep(this.kept, scope.modes, scope.constants, scope.frozen)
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
    const slots: Slots = new Map()
    const still = new Set<Node>()
    const read = (node: Node): string | null =>
      this.leaf(node) ?? (node.uses & moving ? null : (still.add(node), slotOf(slots, node)))
    this.bodies = emit(this.layout.outputs, read, slots, (results) => {
      const stores = results.map(({ index, name }) => `o[j+${index}]=${name}\n`).join('')
      return `${stores}const s=${results.map(({ name }) => name).join('+') || 0}\nif(s-s!==0)ok=false\n`
    })
    const terms = [...still]
    const store = ({ index, name }: { index: number; name: string }): string =>
      `${slotOf(slots, terms[index])}=${name}\n`
    this.keep = emit(
      terms,
      (node) => this.leaf(node),
      slots,
      (results) => results.map(store).join(''),
    ).map((body) => generated<Keep>('k,m,p,y', body))
    this.kept = zeros(slots.size)
  }

  private leaf({ op, value }: Node): string | null {
    const { frozen, slowCount } = this.scope
    switch (op) {
      case 'number':
        return String(value)
      case 'time':
        return 't'
      case 'constant':
        return `p[${value}]`
      case 'mode':
        return `m[${value}]`
      case 'slow':
        return frozen ? `y[${value}]` : `x[i+${value}]`
      case 'fast':
        return `x[i+${frozen ? value : slowCount + value}]`
      default:
        return null
    }
  }
}

function pointFunction(bodies: string[]): Run {
  const parts = bodies.map((body) => generated<Run>('t,x,i,o,j,k,m,p,y', `let ok=true\n${body}return ok`))
  return parts.length === 1 ? parts[0] : (...args) => parts.reduce((ok, part) => part(...args) && ok, true)
}

/** One call for all stages. It returns false where they must be taken one by one: in a long kernel, or to recover. */
function stagesFunction(bodies: string[], size: number): RunStages {
  if (bodies.length > 1) return () => false
  const loop = `for(let n=0,i=0,j=0;n<c.length;n++,i+=d,j+=${size}){const t=a+c[n]*h\n${bodies[0]}}`
  return generated(
    'step,c,o,k,m,p,y',
    `const {t:a,h,stages:x}=step,d=x.length/c.length|0\nlet ok=true\n${loop}return ok`,
  )
}
