import { brief, Trouble } from '../trouble.ts'
import { SAME_FREQUENCY } from './clock.ts'
import { Interpreter, type Point } from './evaluate.ts'
import { type Node, reachable, TIME } from './graph.ts'
import type { Problem } from './problem.ts'

const SAMPLES = 211
/** How many periods may pass before a term repeats, if the equations as a whole are to repeat every period. */
const MAX_MULTIPLE = 24

/** What a period does to an expression. */
interface Shift {
  /** After `periods` periods the value has grown by periods·`gain`. */
  gain: number
  periods: number
}

const PERIODIC: Shift = { gain: 0, periods: 1 }
const TURNS: Partial<Record<Node['op'], number>> = { sin: 2 * Math.PI, cos: 2 * Math.PI, tan: Math.PI, floor: 1 }

export interface Periodicity {
  /** Why the rates do not repeat with the declared period; null if they do, at least near the start. */
  aperiodic: Trouble | null
  /** Whether they do so whatever the states are. */
  isSure: boolean
}

/**
 * The test follows t through the expressions rather than sample them, so it sees a drift however slight and a pulse
 * however narrow. Samples decide only where parts repeat every few periods and the whole may do better, as |sin(πt)|
 * does. If that whole reads a state, they show it only for the states that were tried: another may open a gate.
 */
export function checkPeriodicity(problem: Problem): Periodicity {
  const { slow, fast, period } = problem
  const roots = [...slow.rates, ...fast.rates]
  const names = [...slow.names, ...fast.names]
  const interpreter = new Interpreter(roots.filter(({ uses }) => uses & TIME))
  const points = [0, 1, 2].map((variant) => pointOf(problem, variant))
  const analysis = new ShiftAnalysis(problem, interpreter, points[0])
  let isSure = true
  for (const [i, root] of roots.entries()) {
    if ((root.uses & TIME) === 0) continue
    const culprit = analysis.culprit(root)
    const shift = analysis.ofWhole(root)
    isSure &&= shift?.periods === 1
    if (!culprit && shift?.gain === 0 && (shift.periods === 1 || repeatsInSamples(period, points, root, shift.periods)))
      continue
    const term = culprit ?? reachable([root]).find((node) => analysis.shiftOf(node)?.periods !== 1) ?? root
    const own = analysis.ownPeriod(term)
    const remedy = own
      ? `One of its terms repeats every ${brief(own, 15)}. Declare a period that all terms share, written exactly (as 1/3, not 0.333)`
      : "It drifts with t. For a slow change, use a slow state in place of t (slow s = 0 with s' = 1)"
    const part = i >= problem.model.slow.length && i < slow.rates.length ? 'goal' : 'equation of'
    const message = `The ${part} ${names[i]} does not repeat with the period ${brief(period, 15)}. ${remedy}, or use the method envelope.`
    return { aperiodic: new Trouble('not-periodic', message, term.at ?? root.at), isSure: false }
  }
  return { aperiodic: null, isSure }
}

class ShiftAnalysis {
  private readonly problem: Problem
  private readonly interpreter: Interpreter
  /** Null for an expression that never repeats. */
  private readonly shifts = new Map<Node, Shift | null>()
  private readonly sampled = new Map<Node, boolean>()
  private readonly start: Point

  constructor(problem: Problem, interpreter: Interpreter, start: Point) {
    this.start = start
    this.problem = problem
    this.interpreter = interpreter
    interpreter.run(start)
    for (const node of interpreter.nodes) this.shifts.set(node, node.uses & TIME ? this.analyse(node) : PERIODIC)
  }

  shiftOf(node: Node): Shift | null {
    return this.shifts.get(node) ?? null
  }

  /** The same, with samples asked about a term that reads no state and whose parts take several periods. */
  ofWhole(node: Node): Shift | null {
    const { sampled, problem, start } = this
    const shift = this.shiftOf(node)
    if (node.uses !== TIME || shift?.gain !== 0 || shift.periods === 1) return shift
    if (!sampled.has(node)) sampled.set(node, repeatsInSamples(problem.period, [start], node, shift.periods))
    return sampled.get(node) ? PERIODIC : shift
  }

  /** The innermost term that keeps an expression from repeating. */
  culprit(root: Node): Node | null {
    let found: Node | null = null
    for (
      let node: Node | undefined = root;
      node && !this.shiftOf(node);
      node = node.args.find((arg) => !this.shiftOf(arg))
    )
      found = node
    return found
  }

  /** The period of a sine or a floor of a multiple of t. */
  ownPeriod(node: Node): number | null {
    const turn = TURNS[node.op]
    const gain = turn && this.shiftOf(node.args[0])?.gain
    return turn && gain ? Math.abs((this.problem.period * turn) / gain) : null
  }

  private constant(node: Node): number | null {
    return node.uses === 0 ? this.interpreter.valueOf(node) : null
  }

  private analyse(node: Node): Shift | null {
    const { op, args } = node
    if (op === 'time') return { gain: this.problem.period, periods: 1 }
    const [first, second] = args.map((arg) => this.constant(arg))
    if (op === 'mul' && (first === 0 || second === 0)) return PERIODIC
    if (op === 'if' && first !== null) return this.ofWhole(args[first !== 0 ? 1 : 2])
    const shifts = args.map((arg) => (node.uses === TIME ? this.shiftOf(arg) : this.ofWhole(arg)))
    if (!shifts.every((shift) => shift !== null)) return null
    const periods = shifts.reduce((multiple, shift) => leastCommonMultiple(multiple, shift.periods), 1)
    const [a, b] = shifts.map(({ gain }) => gain)
    if (op === 'mul' && args.every((arg) => this.alternates(arg))) return PERIODIC
    if (periods > MAX_MULTIPLE) return null
    if (shifts.every(({ gain }) => gain === 0)) return { gain: 0, periods }
    if (op === 'mode' || op === 'neg') return { gain: op === 'neg' ? -a : a, periods }
    if (op === 'add' || op === 'sub') {
      const gain = op === 'add' ? a + b : a - b
      return { gain: Math.abs(gain) <= SAME_FREQUENCY * Math.abs(a) ? 0 : gain, periods }
    }
    if (op === 'mul' && (first ?? second) !== null) return { gain: first === null ? a * second! : first * b, periods }
    if (op === 'div' && second !== null) return { gain: a / second, periods }
    if (op === 'heav') return this.neverSwitches(args[0], a) ? PERIODIC : null
    const turn = TURNS[op]
    const multiple = turn && denominator((a * periods) / turn)
    return multiple ? { gain: op === 'floor' ? a : 0, periods: periods * multiple } : null
  }

  /** Whether a period changes only its sign, as that of sin(πt). */
  private alternates(node: Node): boolean {
    const { op, args } = node
    if (op === 'mul') return [0, 1].some((i) => (args[i].uses & TIME) === 0 && this.alternates(args[1 - i]))
    return (op === 'sin' || op === 'cos') && this.shiftOf(node)?.periods === 2 && this.shiftOf(args[0])?.periods === 1
  }

  /** As t ≥ 0, or t < a time past the horizon. */
  private neverSwitches(argument: Node, gain: number): boolean {
    const straight = reachable([argument], ({ uses }) => uses === 0).every(
      ({ op, uses }) => uses === 0 || (uses === TIME && ['time', 'add', 'sub', 'neg', 'mul', 'div'].includes(op)),
    )
    const start = this.interpreter.valueOf(argument)
    const end = start + ((gain * this.problem.horizon) / this.problem.period) * (1 - SAME_FREQUENCY)
    return straight && start * end >= 0
  }
}

function leastCommonMultiple(a: number, b: number): number {
  let multiple = a
  while (multiple % b !== 0) multiple += a
  return multiple
}

/** The least small n for which n·value is whole; 0 if there is none. */
function denominator(value: number): number {
  for (let n = 1; n <= MAX_MULTIPLE; n++)
    if (Math.abs(n * value - Math.round(n * value)) <= SAME_FREQUENCY * Math.abs(n * value)) return n
  return 0
}

/** States near their start values but in no special position, where a term could vanish by chance. */
function pointOf({ slow, fast, constants }: Problem, variant: number): Point {
  const near = (value: number, k: number): number => (value || 0.5) * (1 + 0.1 * Math.sin(1 + k + 7 * variant))
  return { time: 0, slow: slow.startValues.map(near), fast: fast.startValues.map(near), constants }
}

/** Compares the periods at even samples, and just inside each side of every change of a switch, however close the next. */
function repeatsInSamples(period: number, points: Point[], root: Node, periods: number): boolean {
  const modes = reachable([root]).filter(({ op, uses }) => op === 'mode' && uses === TIME)
  const interpreter = new Interpreter([root, ...modes])
  const at = (time: number, variant = 0): number[] => interpreter.run({ ...points[variant % points.length], time })
  const times = Array.from({ length: SAMPLES * periods + 1 }, (_, i) => ((i + 0.37) * period) / SAMPLES)
  const edges: number[] = []
  const findEdges = (from: number, before: number[], to: number, after: number[]): void => {
    if (edges.length > 2000 || modes.every((_, k) => before[k + 1] === after[k + 1])) return
    if (to - from < 1e-11 * period) return void edges.push(from - 1e-10 * period, to + 1e-10 * period)
    const middle = at((from + to) / 2)
    findEdges(from, before, (from + to) / 2, middle)
    findEdges((from + to) / 2, middle, to, after)
  }
  if (modes.length > 0) times.slice(1).forEach((to, i) => findEdges(times[i], at(times[i]), to, at(to)))
  const pairs = [...times, ...edges].map((time, i) => [at(time, i % 3)[0], at(time + period, i % 3)[0]])
  const size = pairs.reduce((largest, [value]) => (Math.abs(value) > largest ? Math.abs(value) : largest), 0)
  return !pairs.some(([now, later]) => Math.abs(now - later) > 1e-10 * size)
}
