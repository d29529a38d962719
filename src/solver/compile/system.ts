import { type Elimination, minimumDegree, type Pattern } from '../algebra/pattern.ts'
import { type Vector, zeros } from '../algebra/vector.ts'
import type { Meter } from '../meter.ts'
import { byStates, Differentiator, NO_GRADIENT } from './derive.ts'
import { FAST, type Graph, type Node, SLOW, TIME } from './graph.ts'
import { Kernel, Layout } from './kernel.ts'
import { type Jumps, type Kick, type Problem, together, type Trigger } from './problem.ts'
import { Scope } from './scope.ts'
import { SwitchSet } from './switches.ts'

/**
 * Compiled equations x′ = g(t, x), with outputs f(t, x) that a stepper can integrate along.
 * The `fast` system has x = u, y frozen and f the slow rates. The `whole` system has x = (y, u) and no outputs.
 */
export class System {
  readonly problem: Problem
  readonly meter: Meter
  readonly scope: Scope
  readonly size: number
  readonly outputCount: number
  readonly names: string[]
  /** Where the fast states begin in x. */
  readonly fastOffset: number
  /** The kinds of state in x, as in `Node.uses`. */
  readonly moving: number
  readonly byState: Differentiator
  /** An expression's rate of change along the solution. */
  readonly rateOf: (node: Node) => Node
  /** g and f as expressions. */
  readonly rates: Node[]
  readonly outputRates: Node[]
  /** g, then f. */
  readonly values: Kernel
  /** f alone. */
  readonly outputs: Kernel
  /** g, then the entries of g_x. */
  readonly linearised: Kernel
  readonly jacobian: Pattern
  /** Switches whose events are known before the states are, and those that the states trigger. */
  readonly timeSwitches: SwitchSet
  readonly stateSwitches: SwitchSet
  /** Whether g is affine in x, with events at fixed times. */
  readonly linear: boolean
  /** By state: sizes below this are noise, as far as tolerances go. */
  readonly floor: Vector
  /** The relative error that Newton's method may leave. */
  tolerance = 1e-12
  private readonly moments = new Map<string, { jumps: Jumps; kernel: Kernel }>()
  private cachedElimination: Elimination | null = null

  constructor(problem: Problem, meter: Meter, part: 'fast' | 'whole') {
    const { graph, slow, fast } = problem
    const whole = part === 'whole'
    const rates = (this.rates = whole ? [...slow.rates, ...fast.rates] : fast.rates)
    const outputs = (this.outputRates = whole ? [] : slow.rates)
    this.problem = problem
    this.meter = meter
    const counts = [slow.rates.length, fast.rates.length]
    this.scope = new Scope(problem.constants.slice(), zeros(problem.switches.length), meter, counts, !whole)
    this.size = rates.length
    this.outputCount = outputs.length
    this.floor = zeros(this.size)
    this.names = whole ? [...slow.names, ...fast.names] : [...fast.names, ...slow.names]
    this.fastOffset = whole ? slow.rates.length : 0
    this.byState = byStates(graph, whole ? { slow: 0, fast: this.fastOffset } : { fast: 0 })
    this.values = this.compile([...rates, ...outputs])
    this.outputs = this.compile(outputs)
    const layout = new Layout(rates)
    this.jacobian = layout.jacobian(rates, this.byState)
    this.linearised = new Kernel(this.scope, layout)
    const jumps = [...problem.kicks, ...problem.triggers]

    const moving = (this.moving = whole ? SLOW | FAST : FAST)
    const along = new Differentiator(graph, (leaf) => {
      if (leaf.op === 'time') return new Map([[0, graph.one]])
      const moves = (leaf.uses & moving) !== 0
      return moves ? new Map([[0, (leaf.op === 'slow' ? slow : fast).rates[leaf.value]]]) : NO_GRADIENT
    })
    const slope = (this.rateOf = (argument) => along.gradient(argument).get(0) ?? graph.zero)
    this.timeSwitches = new SwitchSet(problem, this.scope, (uses) => (uses & (TIME | moving)) === TIME, slope)
    this.stateSwitches = new SwitchSet(problem, this.scope, (uses) => (uses & moving) !== 0, slope)
    const slopes = layout.outputs.slice(rates.length)
    for (const amount of new Set(jumps.flatMap((each) => this.amountsOf(each))))
      slopes.push(...this.byState.gradient(amount).values())
    this.linear = this.stateSwitches.count === 0 && slopes.every(({ uses }) => (uses & moving) === 0)
  }

  get elimination(): Elimination {
    return (this.cachedElimination ??= minimumDegree(this.size, this.jacobian))
  }

  /** Kicks and triggers that happen at one moment, as one. The kernel gives their amounts, then the states after them. */
  jumpsOf(all: Jumps[]): { jumps: Jumps; kernel: Kernel } {
    const { kicks, triggers } = this.problem
    const key = all.map((each) => `${kicks.indexOf(each as Kick)} ${triggers.indexOf(each as Trigger)}`).join()
    if (!this.moments.has(key)) {
      const jumps = together(this.problem, all)
      const { graph } = this.problem
      const amounts = this.amountsOf(jumps)
      const after = amounts.map((amount, k) => {
        const state = k < this.fastOffset ? graph.leaf('slow', k) : graph.leaf('fast', k - this.fastOffset)
        return resetValue(graph, amount, state) ?? graph.add(state, amount)
      })
      this.moments.set(key, { jumps, kernel: this.compile([...amounts, ...after]) })
    }
    return this.moments.get(key)!
  }

  /** By component of x. */
  amountsOf({ amounts }: Jumps): Node[] {
    return amounts.slice(amounts.length - this.size)
  }

  compile(values: readonly Node[]): Kernel {
    return new Kernel(this.scope, new Layout(values))
  }

  freeze(y: Vector): void {
    this.scope.frozen!.set(y)
    this.scope.version++
  }

  /** The entries of g_x, after the rates, as `jacobian` lays them out. */
  linearisedAt(t: number, x: Vector): Vector {
    const values = zeros(this.linearised.size)
    this.linearised.run(t, x, 0, values, 0)
    return values
  }

  /** The quickest rate at which a state relaxes by itself, max(−∂g_i/∂x_i), from the output of `linearised`. */
  stiffness(values: Vector): number {
    const { offset, rows, columns } = this.jacobian
    let quickest = 0
    for (let e = 0; e < rows.length; e++) if (rows[e] === columns[e]) quickest = Math.max(quickest, -values[offset + e])
    return quickest
  }
}

/** state + amount, where that amount holds E − state: adding it would lose the digits of a small E. Otherwise null. */
function resetValue(graph: Graph, { op, args }: Node, state: Node): Node | null {
  if (op === 'sub') return args[1] === state ? args[0] : null
  if (op !== 'add' && op !== 'if') return null
  const [first, second] = args.slice(-2)
  const [ofFirst, ofSecond] = [first, second].map((part) => resetValue(graph, part, state))
  if (!ofFirst && !ofSecond) return null
  if (op === 'add') return ofFirst ? graph.add(ofFirst, second) : graph.add(first, ofSecond!)
  return graph.apply('if', args[0], ofFirst ?? graph.add(state, first), ofSecond ?? graph.add(state, second))
}
