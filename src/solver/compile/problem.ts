import type { Vector } from '../algebra/vector.ts'
import { evaluateConstant, type Expr, type Goal, type Jump, type Model } from '../model/index.ts'
import { bestMultiple, CLOCK, ClockRewriter, number, operation, SAME_FREQUENCY } from './clock.ts'
import { Differentiator, type Gradient, NO_GRADIENT } from './derive.ts'
import { evaluateConstants } from './evaluate.ts'
import { Graph, isMode, type Node, reachable } from './graph.ts'
import { Lowering, type Switch } from './lower.ts'

/** An open horizon counts as this many periods, where a number is needed before the run has ended. */
const OPEN_PERIODS = 1e9

export interface States {
  names: string[]
  rates: Node[]
  starts: Node[]
  startValues: Vector
}

/** Jumps that happen together, each from the states just before. */
export interface Jumps {
  /** By state, the slow ones first. */
  amounts: Node[]
  /** The states that they set to a value, whatever an earlier jump at the same moment has added. */
  sets: number[]
  /** The switches at which an amount changes form. */
  switches: number[]
}

/** All the jumps at one phase. */
export interface Kick extends Jumps {
  phase: number
  /** t − phase: zero at the kick, as a switch's argument is at its event. */
  timing: Node
}

/** All the jumps that happen when one condition turns true. */
export interface Trigger extends Jumps {
  /** 1 or 0, from the modes. */
  condition: Node
  /** The same, evaluated where it stands. */
  asWritten: Node
}

/** What a goal needs of the equations. */
export interface Request {
  name: string
  /** Its integral over the window is one more slow state. */
  integrand?: Expr
  /** What is read off the solution, given that integral. */
  expression(integral: Expr): Expr
  /** Where it is read: at the end of the run, when it first reaches 0, or at its highest within the window. */
  at: 'end' | 'threshold' | 'peak'
  window: Goal['window']
}

/** What is asked of a model, and up to what time. */
export interface Question {
  requests: Request[]
  horizon: number
}

/** A request, compiled. */
export interface Quantity {
  at: Request['at']
  value: Node
  /** 1 within the window and 0 outside it, from the modes. */
  gate: Node
  /** The switch that turns on at a threshold; otherwise −1. */
  threshold: number
}

/** A model as the numerics see it: y′ = f, u′ = g, jumps, and the quantities that its goals read. */
export interface Problem {
  model: Model
  graph: Graph
  /** The model's constants, then the `CLOCK`. */
  constants: Vector
  period: number
  horizon: number
  /** The forcing repeats, up to a slow drift, after this many periods. */
  multiple: number
  /** The goals' integrals come after the model's own slow states. */
  slow: States
  fast: States
  switches: Switch[]
  kicks: Kick[]
  triggers: Trigger[]
  quantities: Quantity[]
  /** The last period that the equations name, as the time of a switch or the middle of a pulse. */
  lastChange: number
}

/**
 * What t is in the rates: the `phase`, for equations that are known to repeat; else the `time`, as the phase and the
 * clock. With `derivatives`, a frequency also reads the clock if a parameter could move it away from the period's.
 */
export type Timing = 'phase' | 'time' | 'derivatives'

/** Rates that are known to `repeat` do so with the period, whatever their terms do. */
export function toProblem(
  model: Model,
  { requests, horizon }: Question,
  timing: Timing,
  repeat = timing === 'phase',
): Problem {
  const graph = new Graph()
  const constants = Float64Array.of(...model.constants.map(({ value }) => value), ...Array(CLOCK.size).fill(0))
  const period = constants[model.periodIndex]
  const switches: Switch[] = []
  const held = new Lowering(graph, switches)
  const live = new Lowering(graph, null)
  const multiple = multipleOf(model, requests, repeat, Math.min(horizon / period, OPEN_PERIODS))
  const clock = new ClockRewriter(model, {
    multiple,
    periods: horizon / period,
    moved: timing === 'derivatives' ? movedConstants(model) : null,
  })
  const rateOf = (rate: Expr): Node => held.lower(timing === 'phase' ? rate : clock.rewrite(rate, repeat))
  const states = (list: Model['slow']): States => {
    const starts = list.map(({ start }) => live.lower(start))
    const rates = list.map(({ rate }) => rateOf(rate))
    return { names: list.map(({ name }) => name), rates, starts, startValues: evaluateConstants(starts, constants) }
  }
  const [slow, fast] = [states(model.slow), states(model.fast)]
  const quantities = requests.map(({ name, integrand, expression, at, window }): Quantity => {
    const gate = window
      ? held.lower(window === 'last' ? clock.inLastPeriod() : clock.rewrite(within(window)))
      : graph.one
    const read = clock.rewrite(expression({ op: 'slow', index: slow.rates.length }))
    if (integrand) {
      slow.names.push(name)
      slow.rates.push(graph.apply('if', gate, rateOf(integrand), graph.zero))
      slow.starts.push(graph.zero)
      slow.startValues = Float64Array.of(...slow.startValues, 0)
    }
    const value = (at === 'peak' ? held : live).lower(read)
    if (at !== 'threshold') return { at, value, gate, threshold: -1 }
    // A threshold's own kinks and steps are events too, so that it is smooth between two of them.
    return { at, value, gate, threshold: switches.push({ kind: 'heav', argument: held.lower(read) }) - 1 }
  })
  const jumps = jumpsOf(model, { graph, held, live, clock, constants, slowCount: slow.rates.length })
  return {
    model,
    graph,
    constants,
    period,
    horizon,
    multiple,
    slow,
    fast,
    switches,
    ...jumps,
    quantities,
    lastChange: clock.lastRoot,
  }
}

function within({ from, to }: { from: Expr; to: Expr }): Expr {
  return operation('and', operation('ge', { op: 'time' }, from), operation('lt', { op: 'time' }, to))
}

function multipleOf(model: Model, requests: Request[], repeat: boolean, periods: number): number {
  const survey = new ClockRewriter(model, { multiple: 1, periods, moved: null })
  const rates = [...model.slow, ...model.fast].map(({ rate }) => rate)
  if (!repeat)
    for (const rate of [...rates, ...requests.map(({ integrand }) => integrand)]) if (rate) survey.rewrite(rate)
  for (const { amount, condition } of model.jumps)
    for (const part of [amount, condition]) if (part) survey.rewrite(part)
  for (const { expression, at } of requests) if (at !== 'end') survey.rewrite(expression(number(0)))
  return bestMultiple(survey.turns, periods)
}

/** The constants with every parameter moved a little, each by its own share, and those defined from it following. */
function movedConstants({ constants, periodIndex, horizonIndex }: Model): Vector {
  const moved = new Float64Array(constants.length)
  constants.forEach(({ definition, discrete }, index) => {
    const value = evaluateConstant(definition, moved)
    const isParameter = index !== periodIndex && index !== horizonIndex && !discrete
    moved[index] = isParameter ? value + 1e-6 * (Math.abs(value) || 1) * (2 + Math.sin(index)) : value
  })
  return moved
}

interface Context {
  graph: Graph
  held: Lowering
  live: Lowering
  clock: ClockRewriter
  constants: Vector
  slowCount: number
}

function jumpsOf(model: Model, context: Context): Pick<Problem, 'kicks' | 'triggers'> {
  const { graph, held, live, clock, constants, slowCount } = context
  const period: Expr = { op: 'constant', index: model.periodIndex }
  const kicks = new Map<number, Kick>()
  const triggers = new Map<Node, Trigger>()
  const none = (): Jumps => ({ amounts: Array(slowCount + model.fast.length).fill(graph.zero), sets: [], switches: [] })
  const add = ({ amounts, sets, switches }: Jumps, jump: Jump, amount: Expr): void => {
    const { target, state } = jump
    // One that starts late has nothing to replace until then.
    const replaces = jump.replaces && amount === jump.amount
    const index = target === 'slow' ? state : slowCount + state
    // An amount is read at one moment, as written. Its switches only mark where it changes form.
    switches.push(...modesIn([held.lower(clock.rewrite(amount))]))
    amounts[index] = graph.add(replaces ? graph.zero : amounts[index], live.lower(clock.rewrite(amount)))
    if (replaces) sets.push(index)
  }
  const kickAt = (phase: number, timing: Expr): Kick => {
    if (!kicks.has(phase)) kicks.set(phase, { phase, timing: graph.sub(graph.time, live.lower(timing)), ...none() })
    return kicks.get(phase)!
  }
  for (const jump of model.jumps)
    if (jump.condition) {
      const [condition, asWritten] = [held, live].map((lowering) => lowering.lower(clock.rewrite(jump.condition!)))
      if (!triggers.has(condition)) triggers.set(condition, { condition, asWritten, ...none() })
      add(triggers.get(condition)!, jump, jump.amount)
      // A condition can turn true at the very start, which only an event there shows.
      kickAt(0, number(0))
    } else {
      const first = jump.phase!
      const lag = Math.floor((evaluateConstant(first, constants) / constants[model.periodIndex]) * (1 + SAME_FREQUENCY))
      const phase = operation('sub', first, operation('mul', number(lag), period))
      const begun = operation('ge', { op: 'time' }, operation('sub', first, operation('div', period, number(2))))
      const amount = lag > 0 ? operation('if', begun, jump.amount, number(0)) : jump.amount
      const value = evaluateConstant(phase, constants)
      add(kickAt(value > SAME_FREQUENCY * lag * constants[model.periodIndex] ? value : 0, phase), jump, amount)
    }
  return { kicks: [...kicks.values()].sort((a, b) => a.phase - b.phase), triggers: [...triggers.values()] }
}

/** Jumps at one moment, in their order, as one. */
export function together({ graph }: Problem, all: Jumps[]): Jumps {
  const amounts = all[0].amounts.map((_, k) =>
    all.reduce((sum, { amounts, sets }) => graph.add(sets.includes(k) ? graph.zero : sum, amounts[k]), graph.zero),
  )
  return { amounts, sets: all.flatMap(({ sets }) => sets), switches: all.flatMap(({ switches }) => switches) }
}

/** The parts of the `CLOCK` that some expressions read, as indices into the constants. */
export function clockReadBy({ model }: Problem, roots: readonly Node[]): number[] {
  return reachable(roots).flatMap(({ op, value }) =>
    op === 'constant' && value >= model.constants.length ? [value] : [],
  )
}

/** Everything that moves the states. */
export function equationsOf({ slow, fast, kicks, triggers }: Problem): Node[] {
  const amounts = new Set([...kicks, ...triggers].flatMap(({ amounts }) => amounts))
  return [...slow.rates, ...fast.rates, ...amounts, ...triggers.map(({ condition }) => condition)]
}

/** The switches that decide a jump or end a goal. The flow over a period is not continuous where they graze. */
export function decisiveSwitches({ kicks, triggers, quantities }: Problem): number[] {
  return [
    ...modesIn(triggers.map(({ condition }) => condition)),
    ...[...kicks, ...triggers].flatMap(({ switches }) => switches),
    ...quantities.flatMap(({ threshold }) => (threshold < 0 ? [] : [threshold])),
  ]
}

function modesIn(roots: Node[]): number[] {
  return reachable(roots, isMode).flatMap((node) => (isMode(node) ? [node.value] : []))
}

/**
 * Differentiates with respect to the constants and the clock, by their index. Constants defined from one follow it. So
 * does t, at a fixed fraction of the period: dt/dp = t·(dP/dp)/P.
 */
export function byConstants({ model, graph }: Problem): Differentiator {
  const live = new Lowering(graph, null)
  const seeds: Gradient[] = []
  const differentiator = new Differentiator(graph, (leaf) => {
    if (leaf.op === 'constant') return seeds[leaf.value] ?? new Map([[leaf.value, graph.one]])
    if (leaf.op !== 'time') return NO_GRADIENT
    const phase = graph.div(leaf, graph.leaf('constant', model.periodIndex))
    return new Map([...seeds[model.periodIndex]].map(([index, change]) => [index, graph.mul(phase, change)]))
  })
  model.constants.forEach(({ definition }, index) =>
    seeds.push(new Map([...differentiator.gradient(live.lower(definition)), [index, graph.one]])),
  )
  return differentiator
}
