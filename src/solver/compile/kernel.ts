import { generated } from '../algebra/generated.ts'
import type { Pattern } from '../algebra/pattern.ts'
import { PAIR } from '../algebra/simd/heap.ts'
import { type Vector, zeros } from '../algebra/vector.ts'
import type { Differentiator } from './derive.ts'
import { emit, type Keep, keeping, partition, stillLeaf } from './emit.ts'
import { Interpreter } from './evaluate.ts'
import { isMode, type Node } from './graph.ts'
import { LaneKernel } from './lanes.ts'
import type { Scope } from './scope.ts'

/** Up to so many operations, JavaScript is quicker at a single point than copying to the vector routine and back. */
const MAX_SCRIPTED = 100

type Given = [kept: Vector, modes: Vector]
type Run = (t: number, x: Vector, from: number, out: Vector, to: number, ...given: Given) => boolean
type RunStages = (step: Stages, nodes: number[], out: Vector, ...given: Given) => boolean

/** A step of length h from t, with its states one stage after another. */
export interface Stages {
  t: number
  h: number
  stages: Vector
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
  /** The statements that compute the outputs, unless the kernel is long, and the functions made of them as they are needed. */
  private body: string | null = null
  private atPoint: Run | null = null
  private atStages: RunStages | null = null
  private keep: Keep | null = null
  private kept = zeros(0)
  private version = -1
  private interpreter: Interpreter | null = null
  private knownLanes: LaneKernel | null = null

  constructor(scope: Scope, layout: Layout) {
    this.scope = scope
    this.layout = layout
    this.size = layout.outputs.length
  }

  /** The same expressions for two points at once. */
  get lanes(): LaneKernel {
    return (this.knownLanes ??= new LaneKernel(this.scope, this.layout.outputs, this.layout.valueCount, (t, x, out) =>
      this.recover(t, x, 0, out, 0),
    ))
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
    this.atPoint ??= this.body === null ? this.inLanes() : pointFunction(this.body)
    return this.atPoint(t, x, from, out, to, this.kept, scope.modes)
  }

  /** Runs at every stage of a step, and writes the results one after another. */
  runStages(step: Stages, nodes: number[], out: Vector): boolean {
    const { scope } = this
    if (this.version !== scope.version) this.prepare()
    if (this.body !== null) this.atStages ??= stagesFunction(this.body, this.size)
    if (this.atStages?.(step, nodes, out, this.kept, scope.modes)) {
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
    if (this.version < 0) this.compile()
    scope.meter.spend(this.kept.length + this.size)
    if (this.keep) this.kept = this.keep()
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
    const { scope } = this
    const { outputs } = this.layout
    const parts = partition(outputs, (node) => scope.provides(node))
    if (parts.length > 1 || parts[0].size > MAX_SCRIPTED) return
    const still = new Map<Node, number>()
    const { source, names } = emit(parts[0].nodes, outputs, (node) => {
      if (node.op === 'number' || isMode(node)) return stillLeaf(node)
      if (!scope.isStill(node)) return node.op === 'time' ? 't' : `x[i+${scope.indexOf(node)}]`
      return `k[${still.get(node) ?? still.set(node, still.size).get(node)}]`
    })
    const stores = names.map((name, index) => `o[j+${index}]=${name}\n`).join('')
    this.body = `${source}${stores}const s=${names.join('+') || 0}\nif(s-s!==0)ok=false\n`
    this.keep = keeping([...still.keys()], scope)
  }

  private inLanes(): Run {
    const { lanes, size, scope } = this
    const time = scope.heap.reserve(PAIR * (1 + scope.size + size))
    const [states, results] = [time + PAIR, time + PAIR * (1 + scope.size)]
    return (t, x, from, out, to) => {
      const doubles = lanes.load()
      doubles[time >> 3] = doubles[(time >> 3) + 1] = t
      for (let k = 0, p = states >> 3; k < scope.size; k++, p += 2) doubles[p] = doubles[p + 1] = x[from + k]
      const isFinite = lanes.routines.unchecked(time, states, results, lanes.own) !== 0
      for (let k = 0, p = results >> 3; k < size; k++, p += 2) out[to + k] = doubles[p]
      return isFinite
    }
  }
}

function pointFunction(body: string): Run {
  return generated('t,x,i,o,j,k,m', `let ok=true\n${body}return ok`)
}

/** One call for all stages. It returns false where they must be taken one by one, to recover. */
function stagesFunction(body: string, size: number): RunStages {
  const loop = `for(let n=0,i=0,j=0;n<c.length;n++,i+=d,j+=${size}){const t=a+c[n]*h\n${body}}`
  return generated('step,c,o,k,m', `const {t:a,h,stages:x}=step,d=x.length/c.length|0\nlet ok=true\n${loop}return ok`)
}
