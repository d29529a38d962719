import { ROUNDER } from '../algebra/elementary.ts'
import { BERNOULLI, byLane, logPower, PAIRED } from '../algebra/simd/functions.ts'
import { DOUBLE, Heap, PAIR } from '../algebra/simd/heap.ts'
import { type Body, type Module, resultOf, type Routines, routines } from '../algebra/simd/module.ts'
import { type Callee, type Int, int, type Pair, pair, sum } from '../algebra/simd/values.ts'
import { SPECIAL, WHOLE } from '../algebra/special.ts'
import { range, type Vector, zeros } from '../algebra/vector.ts'
import { type Keep, keeping, type Part, partition } from './emit.ts'
import { isMode, type Node } from './graph.ts'
import type { Scope } from './scope.ts'

/** Addresses: of the pair of times, of the states' pairs, of room for the outputs' pairs, and of the kernel's own data. */
type Run = (t: number, x: number, out: number, own: number) => number

/** Mends outputs that are not finite, at one point. False if it cannot. */
export type Recovery = (t: number, x: Vector, out: Vector) => boolean

const recoverLanes = (own: number, ...addresses: number[]): number =>
  Number(Heap.current.helpers.get(own)!(...addresses))

/**
 * Expressions compiled to vector instructions, for two points at once. The terms that stand still, and the modes, are
 * computed outside and laid in its own data, one pair each.
 */
export class LaneKernel {
  readonly size: number
  /** `checked` recovers what it can; both return whether all outputs are finite. */
  readonly routines: Routines<{ unchecked: Run; checked: Run }>
  readonly own: number
  private readonly scope: Scope
  /** By pair of its own data. A list has its entries in a row. */
  private readonly slots: Node[] = []
  private readonly slotOf = new Map<Node, number>()
  private readonly lists = new Map<Node, number>()
  /** Slots: those of the modes, and those that `keep` computes. */
  private readonly modeSlots: number[]
  private readonly keptSlots: number[]
  private readonly keep: Keep
  private version = -1

  /** The outputs after the first `valueCount` are slopes, and count as 0 where they are not finite. */
  constructor(scope: Scope, outputs: readonly Node[], valueCount: number, recover: Recovery) {
    const { slots } = this
    const parts = partition(outputs, (node) => scope.provides(node))
    this.scope = scope
    this.size = outputs.length
    const key = this.arrange(outputs, parts)
    this.routines = routines(`${key} ${valueCount}`, (module) => this.write(module, outputs, valueCount, parts))
    this.own = scope.heap.reserve(PAIR * (slots.length + 1))
    const where = (test: (node: Node) => boolean): number[] => range(slots.length).filter((slot) => test(slots[slot]))
    this.modeSlots = where(isMode)
    this.keptSlots = where((node) => node.op !== 'number' && !isMode(node) && scope.isStill(node))
    this.keep = keeping(
      this.keptSlots.map((slot) => slots[slot]),
      scope,
    )
    for (const slot of where(({ op }) => op === 'number')) this.lay(scope.heap.enter(), slot, slots[slot].value)
    scope.heap.helpers.set(this.own, (t, x, out) => [0, 1].every((lane) => this.recoverLane(recover, lane, t, x, out)))
  }

  /** Brings its data up to date with the scope, and enters the heap. */
  load(): Float64Array {
    const { scope, modeSlots, slots } = this
    if (this.version !== scope.version) this.prepare()
    const doubles = scope.heap.enter()
    for (let n = 0; n < modeSlots.length; n++) this.lay(doubles, modeSlots[n], scope.modes[slots[modeSlots[n]].value])
    return doubles
  }

  /** A call from another module, as `checked`. */
  call(module: Module, t: Int, x: Int, out: Int): Int {
    return resultOf(module.import(this.routines.checked, ['int', 'int', 'int', 'int'], 'int'), t, x, out, this.own)
  }

  /** All that such a call depends on. */
  get key(): string {
    return `${this.routines.serial}@${this.own}`
  }

  private prepare(): void {
    const { scope } = this
    scope.meter.spend(this.keptSlots.length + this.size)
    const [values, doubles] = [this.keep(), scope.heap.enter()]
    this.keptSlots.forEach((slot, n) => this.lay(doubles, slot, values[n]))
    this.version = scope.version
  }

  private lay(doubles: Float64Array, slot: number, value: number): void {
    const at = (this.own >> 3) + 2 * slot
    doubles[at] = doubles[at + 1] = value
  }

  private recoverLane(recover: Recovery, lane: number, t: number, x: number, out: number): boolean {
    const { heap, size } = this.scope
    const read = (address: number, count: number): Vector => {
      const doubles = heap.enter()
      return zeros(count).map((_, k) => doubles[address / DOUBLE + 2 * k + lane])
    }
    const values = read(out, this.size)
    const isMended = recover(read(t, 1)[0], read(x, size), values)
    const doubles = heap.enter()
    values.forEach((value, k) => (doubles[out / DOUBLE + 2 * k + lane] = value))
    return isMended
  }

  /** Gives a slot to all that a part reads and does not compute. Returns a text that tells all that the code depends on. */
  private arrange(outputs: readonly Node[], parts: Part[]): string {
    const { slots, slotOf, scope } = this
    const words: (string | number)[] = []
    for (const { nodes, roots } of parts) {
      const own = new Map(nodes.map((node, n) => [node, n]))
      const refer = (node: Node): string | number => {
        if (own.has(node)) return own.get(node)!
        if (node.op === 'time') return 't'
        if (node.args.length === 0 && !scope.isStill(node)) return `x${scope.indexOf(node)}`
        if (!slotOf.has(node)) slotOf.set(node, slots.push(node) - 1)
        return `k${slotOf.get(node)}`
      }
      for (const node of nodes) {
        const { op, args } = node
        if (op === 'entry') {
          this.lists.set(node, slots.length)
          for (const arg of args.slice(1)) slots.push(arg)
        }
        words.push(op)
        for (const [place, arg] of args.entries()) {
          words.push(op === 'entry' && place > 0 && scope.isStill(arg) ? 'k' : refer(arg))
          if ((op === 'bernoulli' || op === 'logPower') && arg.op === 'number') words.push(`=${arg.value}`)
        }
      }
      for (const root of roots) words.push('out', refer(outputs[root]))
      words.push('end')
    }
    return `kernel ${words.join(' ')} ${parts.map(({ nodes }) => nodes.map((node) => slotOf.get(node)))}`
  }

  private write(module: Module, outputs: readonly Node[], valueCount: number, parts: Part[]): void {
    const kinds = ['int', 'int', 'int', 'int'] as ['int', 'int', 'int', 'int']
    const callees = parts.map((part) =>
      module.define(kinds, 'int', (body, ...addresses) => this.writePart(body, outputs, part, addresses)),
    )
    const runAll = (addresses: Int[]): Int =>
      callees.map((callee) => resultOf(callee, ...addresses)).reduce((all, one) => all.and(one))
    const checked: Callee = module.define(kinds, 'int', (body, t, x, out, own) => {
      body.when(runAll([t, x, out, own]), () => body.return(int(1)))
      const recover = module.import(recoverLanes, kinds, 'int')
      body.loop(0, valueCount * PAIR, PAIR, (k) =>
        body.when(isFinite(out.plus(k).pair()).all().not(), () => body.return(resultOf(recover, own, t, x, out))),
      )
      body.loop(valueCount * PAIR, outputs.length * PAIR, PAIR, (k) =>
        body.store(
          out.plus(k),
          out
            .plus(k)
            .pair()
            .bits('and', isFinite(out.plus(k).pair())),
        ),
      )
      return int(1)
    })
    module.export({ checked, unchecked: module.define(kinds, 'int', (_, ...addresses) => runAll(addresses)) })
  }

  private writePart(body: Body, outputs: readonly Node[], { nodes, roots }: Part, [t, x, out, own]: Int[]): Int {
    const { slotOf, scope } = this
    const locals = new Map<Node, Pair>()
    const valueOf = (node: Node): Pair =>
      locals.get(node) ??
      (slotOf.has(node)
        ? own.plus(PAIR * slotOf.get(node)!)
        : node.op === 'time'
          ? t
          : x.plus(PAIR * scope.indexOf(node))
      ).pair()
    const lookUp = ({ args: [index, ...entries] }: Node, list: Int): Pair => {
      entries.forEach((arg, n) => scope.isStill(arg) || body.store(list.plus(PAIR * n), valueOf(arg)))
      return entry(body, valueOf(index), list, entries.length)
    }
    for (const node of nodes) {
      const value =
        node.op === 'entry'
          ? lookUp(node, own.plus(PAIR * this.lists.get(node)!))
          : operation(body, node, node.args.map(valueOf))
      locals.set(node, body.let(value))
      if (slotOf.has(node)) body.store(own.plus(PAIR * slotOf.get(node)!), locals.get(node)!)
      for (const root of roots) if (outputs[root] === node) body.store(out.plus(PAIR * root), locals.get(node)!)
    }
    for (const root of roots) if (!locals.has(outputs[root])) body.store(out.plus(PAIR * root), valueOf(outputs[root]))
    return isFinite(sum(roots.map((root) => out.plus(PAIR * root).pair()))).all()
  }
}

function isFinite(value: Pair): Pair {
  return value.apply('abs').is('<', Infinity)
}

/** `entry` of algebra/special.ts. */
function entry(body: Body, index: Pair, list: Int, length: number): Pair {
  const place = body.let(index.apply('nearest'))
  const last = body.let(int(length).toReal().both())
  const isListed = place.is('≥', 1).bits('and', place.is('≤', last))
  const isValid = body.let(isListed.bits('and', index.minus(place).apply('abs').is('≤', WHOLE)))
  const rounded = body.let(isValid.choose(place, 1).plus(ROUNDER - 1))
  const [low, high] = [0, 1].map((lane) => list.plus(rounded.lowBits(lane).times(PAIR)).plus(lane * DOUBLE))
  return isValid.choose(low.beside(high), NaN)
}

function operation(body: Body, { op, args: operands }: Node, args: Pair[]): Pair {
  const [a, b, c] = args
  const known = (place: number): number => (operands[place].op === 'number' ? operands[place].value : NaN)
  switch (op) {
    case 'add':
      return a.plus(b)
    case 'sub':
      return a.minus(b)
    case 'mul':
      return a.times(b)
    case 'div':
      return a.over(b)
    case 'neg':
    case 'sqrt':
    case 'floor':
      return a.apply(op)
    case 'if':
      return a.is('≠', 0).choose(b, c)
    case 'heav':
      return a.is('≥', 0).bits('and', pair(1))
    case 'exp':
    case 'log':
    case 'tanh':
    case 'sin':
    case 'cos':
      return PAIRED[op](body, a)
    case 'bernoulli':
      return BERNOULLI[known(1)]?.(body, a) ?? byLane(body, SPECIAL.bernoulli, args)
    case 'logPower':
      return logPower(
        body,
        a,
        range((args.length - 1) / 3).map((f) => [
          args[3 * f + 1],
          args[3 * f + 2],
          known(3 * f + 3) === 0 ? null : args[3 * f + 3],
        ]),
      )
    default:
      return byLane(body, op in SPECIAL ? SPECIAL[op as 'erf'] : Math[op as 'atan'], args)
  }
}
