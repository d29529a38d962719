import type { Vector } from '../algebra/vector.ts'
import type { Model } from '../model/index.ts'
import { Differentiator, type Gradient, NO_GRADIENT } from './derive.ts'
import { evaluateConstants } from './evaluate.ts'
import { Graph, type Node } from './graph.ts'
import { Lowering, type Switch } from './lower.ts'

export interface States {
  names: string[]
  rates: Node[]
  starts: Node[]
  startValues: Vector
}

/** All the jumps at one phase. They happen together, each from the states just before. */
export interface Kick {
  phase: number
  /** t − phase: zero at the kick, as a switch's argument is at its event. */
  timing: Node
  /** By fast state. */
  amounts: Node[]
}

/** A model as the numerics see it: y′ = f, u′ = g, and a goal that is a function of y. */
export interface Problem {
  model: Model
  graph: Graph
  constants: Vector
  period: number
  horizon: number
  /** An `integral` or `mean` goal is one more slow state, the last. */
  slow: States
  fast: States
  switches: Switch[]
  kicks: Kick[]
  goal: Node
  /** For a `time` goal, the switch that turns on when it is reached; otherwise −1. */
  goalSwitch: number
}

export function toProblem(model: Model): Problem {
  const graph = new Graph()
  const constants = Float64Array.from(model.constants, ({ value }) => value)
  const switches: Switch[] = []
  const held = new Lowering(graph, switches)
  const live = new Lowering(graph, null)
  const states = (list: Model['slow']): States => {
    const starts = list.map(({ start }) => live.lower(start))
    const rates = list.map(({ rate }) => held.lower(rate))
    return { names: list.map(({ name }) => name), rates, starts, startValues: evaluateConstants(starts, constants) }
  }
  const { kind, expression, text } = model.goal
  const accumulates = kind === 'integral' || kind === 'mean'
  const at = { line: 0, column: 0, length: 0 }
  const integral = { name: text, start: { op: 'number', value: 0 }, rate: expression, undivided: false, at } as const
  const slow = states(accumulates ? [...model.slow, integral] : model.slow)
  const fast = states(model.fast)
  const kicks = kicksOf(model, graph, switches, constants)
  let goal = accumulates ? graph.leaf('slow', model.slow.length) : live.lower(expression)
  if (kind === 'mean') goal = graph.div(goal, graph.leaf('constant', model.horizonIndex))
  const goalSwitch = kind === 'time' ? switches.push({ kind: 'heav', argument: goal }) - 1 : -1
  const [period, horizon] = [constants[model.periodIndex], constants[model.horizonIndex]]
  return { model, graph, constants, period, horizon, slow, fast, switches, kicks, goal, goalSwitch }
}

function kicksOf(model: Model, graph: Graph, switches: Switch[], constants: Vector): Kick[] {
  const kicks = new Map<number, Kick>()
  for (const jump of model.jumps) {
    const phaseNode = new Lowering(graph, null).lower(jump.phase!)
    const [phase] = evaluateConstants([phaseNode], constants)
    const timing = graph.sub(graph.time, phaseNode)
    const kick = kicks.get(phase) ?? { phase, timing, amounts: model.fast.map(() => graph.zero) }
    const amount = new Lowering(graph, null).lower(jump.amount)
    // The amount is read at one moment, as written. Its switches only mark where it changes form.
    new Lowering(graph, switches, phaseNode).lower(jump.amount)
    kick.amounts[jump.state] = graph.add(kick.amounts[jump.state], amount)
    kicks.set(phase, kick)
  }
  return [...kicks.values()].sort((a, b) => a.phase - b.phase)
}

/**
 * Differentiates with respect to the constants, by their index. Constants defined from one follow it. So does t, at
 * a fixed fraction of the period: dt/dp = t·(dP/dp)/P.
 */
export function byConstants({ model, graph }: Problem): Differentiator {
  const live = new Lowering(graph, null)
  const seeds: Gradient[] = []
  const differentiator = new Differentiator(graph, (leaf) => {
    if (leaf.op === 'constant') return seeds[leaf.value]
    if (leaf.op !== 'time') return NO_GRADIENT
    const phase = graph.div(leaf, graph.leaf('constant', model.periodIndex))
    return new Map([...seeds[model.periodIndex]].map(([index, change]) => [index, graph.mul(phase, change)]))
  })
  model.constants.forEach(({ definition }, index) =>
    seeds.push(new Map([...differentiator.gradient(live.lower(definition)), [index, graph.one]])),
  )
  return differentiator
}
