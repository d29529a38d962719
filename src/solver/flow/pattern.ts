import { type Vector, zeros } from '../algebra/vector.ts'
import { isMode, type Node, reachable } from '../compile/graph.ts'
import { clockReadBy, decisiveSwitches, equationsOf } from '../compile/problem.ts'
import type { Flow } from './flow.ts'
import { type Extreme, Signals } from './signals.ts'
import type { Tape } from './tape.ts'

/** Modes that hold for less than this share of a period are those between two events that coincide. */
const FLEETING = 1e-9
/** An argument this near its bound, relative to its swing, lies on it: it is at its own event, or at rest there. */
const ON_BOUND = 1e-9
/** A cubic's turn that comes this near its bound, relative to the swing, is found again to this share of its step. */
const NEAR = 0.15
const SHARP = 1e-4

/** Which events some periods hold. The flow is smooth between two starts only if their patterns are the same. */
export interface EventPattern {
  /** Hashes: of all modes in their order, of the jumps that conditions set off, and of each watched switch's own modes. */
  all: number
  fired: number
  bySwitch: Int32Array
}

/** By watched switch: how near its argument comes to changing the pattern, and how far it swings. */
export interface Margins {
  gaps: Vector
  swings: Vector
  /** Whether it keeps one mode throughout. */
  quiet: Uint8Array
}

const mix = (hash: number, value: number): number => (Math.imul(hash, 0x9e3779b1) + value + 7) | 0

/** Watches the switches whose events can differ from one period to another. */
export class PatternWatch {
  /** Indices into `Problem.switches`. The lists below are in their order. */
  readonly watched: number[]
  /** Those that read no state; those that set off a jump or end a goal; and those across which the rates are continuous. */
  readonly timed: boolean[]
  readonly decisive: boolean[]
  readonly kinks: boolean[]
  private readonly flow: Flow
  private readonly signals: Signals

  constructor(flow: Flow) {
    const { problem, system } = flow
    const { switches } = problem
    const drifting = system.timeSwitches.indices.filter(
      (index) => clockReadBy(problem, [switches[index].argument]).length > 0,
    )
    const [decisive, steps] = [new Set(decisiveSwitches(problem)), stepSwitches(flow)]
    this.flow = flow
    this.watched = [...system.stateSwitches.indices, ...drifting]
    this.timed = this.watched.map((_, k) => k >= system.stateSwitches.count)
    this.decisive = this.watched.map((index) => decisive.has(index))
    this.kinks = this.watched.map((index) => !steps.has(index) && !decisive.has(index))
    this.signals = new Signals(
      flow,
      this.watched.map((index) => switches[index].argument),
    )
  }

  patternOf(tapes: Tape[]): EventPattern {
    const { watched } = this
    const pattern = { all: 0, fired: 0, bySwitch: new Int32Array(watched.length) }
    for (const { legs } of watched.length > 0 ? tapes : []) {
      let [last, kicked] = [null as Vector | null, false]
      for (const { from, to, modes, happening } of legs) {
        const lasts = to - from > FLEETING * this.flow.problem.period
        if (lasts && (kicked || !last || modes.some((mode, index) => mode !== last![index]))) {
          for (const mode of modes) pattern.all = mix(pattern.all, mode)
          watched.forEach((index, k) => {
            if (modes[index] !== last?.[index]) pattern.bySwitch[k] = mix(pattern.bySwitch[k], modes[index])
          })
          ;[last, kicked] = [modes, false]
        }
        kicked ||= happening?.event.kind === 'kick'
        for (const { jumps } of happening?.rounds ?? []) pattern.fired += jumps.length
      }
    }
    return pattern
  }

  marginsOf(tapes: Tape[]): Margins {
    const { watched, flow } = this
    const count = watched.length
    const [lowest, highest] = [zeros(count).fill(Infinity), zeros(count).fill(-Infinity)]
    const points = watched.map((): { tape: Tape; extreme: Extreme }[] => [])
    const quiet = new Uint8Array(count).fill(1)
    for (const tape of tapes)
      this.signals.extremes(tape, (extreme) => {
        const { leg, k, value } = extreme
        // Between two events that coincide, an argument turns by its rounding alone.
        const isFleeting = typeof extreme.place === 'number' && leg.to - leg.from <= FLEETING * flow.problem.period
        if (!Number.isFinite(value) || isFleeting) return
        lowest[k] = Math.min(lowest[k], value)
        highest[k] = Math.max(highest[k], value)
        points[k].push({ tape, extreme })
        if (leg.modes[watched[k]] !== tapes[0].legs[0].modes[watched[k]]) quiet[k] = 0
      })
    const swings = highest.map((value, k) => Math.max(0, value - lowest[k]))
    const gaps = swings.map((swing, k) => {
      const distanceOf = ({ leg: { modes } }: Extreme, value: number): number =>
        flow.problem.switches[watched[k]].kind === 'floor'
          ? Math.min(Math.abs(value - modes[watched[k]]), Math.abs(modes[watched[k]] + 1 - value))
          : Math.abs(value)
      const [nearest, next] = points[k]
        .map((point) => ({ ...point, distance: distanceOf(point.extreme, point.extreme.value) }))
        .filter(
          ({ distance, extreme }) => quiet[k] || distance > (typeof extreme.place === 'number' ? 0 : ON_BOUND * swing),
        )
        .sort((a, b) => a.distance - b.distance)
      if (!nearest) return Infinity
      const { tape, extreme, distance } = nearest
      if (typeof extreme.place !== 'number' || distance > NEAR * swing) return distance
      const { value } = this.signals.sharpen(tape, extreme, extreme.leg.steps[extreme.place], SHARP)
      return Math.min(distanceOf(extreme, value), next?.distance ?? Infinity)
    })
    return { gaps, swings, quiet }
  }
}

/** The switches that are read as more than the choice between two expressions that agree at their root. */
function stepSwitches({ problem }: Flow): Set<number> {
  const steps = new Set<number>()
  const roots = [...equationsOf(problem), ...problem.switches.map(({ argument }) => argument)]
  const isKink = ({ op, args: [mode, a, b] }: Node): boolean => {
    const argument = op === 'if' && isMode(mode) ? problem.switches[mode.value].argument : null
    if (!argument) return false
    const [left, right] =
      argument.op === 'sub'
        ? argument.args
        : argument.op === 'neg'
          ? [problem.graph.zero, argument.args[0]]
          : [argument, problem.graph.zero]
    return (a === left && b === right) || (a === right && b === left) || (a === argument && b === problem.graph.neg(a))
  }
  for (const root of roots) if (isMode(root)) steps.add(root.value)
  for (const node of reachable(roots, isMode))
    node.args.forEach((arg, position) => {
      if (isMode(arg) && !(position === 0 && isKink(node))) steps.add(arg.value)
    })
  return steps
}
