/** A model as the peers need it: plain equations with the constants filled in, and the smooth pieces of a period. */
import { Differentiator, NO_GRADIENT } from '../../src/solver/compile/derive.ts'
import { Interpreter } from '../../src/solver/compile/evaluate.ts'
import { Graph, isMode, type Node, reachable, TIME } from '../../src/solver/compile/graph.ts'
import { Lowering } from '../../src/solver/compile/lower.ts'
import { evaluateConstant, type Expr, type Model, readModel } from '../../src/solver/model/index.ts'
import { type Example, textOf } from '../examples.ts'

export interface Equations {
  period: number
  horizon: number
  /** The phases between which the forcing is smooth. The last is one period after the first. */
  nodes: number[]
  /** By state: the model's, and then the goal's integral if it has one. */
  start: number[]
  rates: Node[]
  goal: Node
  /** The place of a state's leaf. */
  placeOf(leaf: Node): number
  /** The derivatives that are not zero, by state and then by the time. */
  gradient(node: Node): ReadonlyMap<number, Node>
  /** The value in each piece of every switch that the time alone decides. */
  timed: Map<Node, number[]>
  /** The switches whose roots a peer can locate: those on the states that read no other such switch. */
  located: Node[]
}

function modelOf(example: Example): Model {
  const { model, diagnostics } = readModel(textOf(example), { set: example.set })
  if (!model) throw new Error(`${example.name} cannot be read. ${diagnostics[0]?.message}`)
  const { jumps, startOnOrbit, goal } = model
  if (jumps.length > 0 || startOnOrbit || goal.window || !['final', 'mean'].includes(goal.kind))
    throw new Error(`No peer can be emitted for ${example.name}: it needs a plain start, no jumps, and final or mean.`)
  return model
}

/** The reader turns exp(r + n·log x) into a `logPower` of r, log x, n and 0, for the sake of x = 0. A peer has no need. */
function asWritten(expr: Extract<Expr, { args: Expr[] }>): Expr {
  if (expr.op !== 'logPower') return expr
  const { args, at } = expr
  let exponent = args[0]
  for (let i = 1; i < args.length; i += 3)
    exponent = { op: 'add', args: [exponent, { op: 'mul', args: [args[i + 1], args[i]], at }], at }
  return { op: 'exp', args: [exponent], at }
}

function withValues(constants: number[]): (expr: Expr) => Expr {
  const done = new Map<Expr, Expr>()
  return function fill(expr: Expr): Expr {
    if (expr.op === 'constant') return { op: 'number', value: constants[expr.index] }
    if (!('args' in expr)) return expr
    if (!done.has(expr)) done.set(expr, asWritten({ ...expr, args: expr.args.map(fill) }))
    return done.get(expr)!
  }
}

export function equationsOf(example: Example): Equations {
  const model = modelOf(example)
  const constants = model.constants.map(({ value }) => value)
  const [period, horizon] = [constants[model.periodIndex], constants[model.horizonIndex]]
  const graph = new Graph()
  const [lowering, fill] = [new Lowering(graph, []), withValues(constants)]
  const states = [...model.slow, ...model.fast]
  const start = states.map((state) => evaluateConstant(state.start, constants))
  const rates = states.map(({ rate }) => lowering.lower(fill(rate)))
  let goal = lowering.lower(fill(model.goal.expression))
  if (model.goal.kind === 'mean') {
    start.push(0)
    rates.push(graph.div(goal, graph.number(horizon)))
    goal = graph.leaf('fast', model.fast.length)
  }

  const placeOf = ({ op, value }: Node): number => (op === 'fast' ? model.slow.length + value : value)
  const differentiator = new Differentiator(graph, (leaf) =>
    leaf.op === 'number' ? NO_GRADIENT : new Map([[leaf.op === 'time' ? rates.length : placeOf(leaf), graph.one]]),
  )
  const breaks = example.breaks?.length ? example.breaks : [0]
  const nodes = [...breaks, breaks[0] + period]
  const byPiece = (mode: Node): number[] =>
    breaks.map((from, piece) => {
      const time = (from + nodes[piece + 1]) / 2
      return new Interpreter([mode]).run({ time, slow: [], fast: [], constants })[0]
    })
  const onStates = (node: Node): boolean => isMode(node) && node.uses !== TIME
  const modes = reachable(rates).filter(isMode)
  return {
    period,
    horizon,
    nodes,
    start,
    rates,
    goal,
    placeOf,
    gradient: (node) => differentiator.gradient(node),
    timed: new Map(modes.filter((mode) => !onStates(mode)).map((mode) => [mode, byPiece(mode)])),
    located: modes.filter((mode) => onStates(mode) && !reachable(mode.args).some(onStates)),
  }
}
