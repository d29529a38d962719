import type { Vector } from '../algebra/vector.ts'
import { applyOperator, type Expr, type Model, type Operator, type Span } from '../model/index.ts'

/** Periods and frequencies that agree to this are taken to be meant as equal. */
export const SAME_FREQUENCY = 2e-13
/** The most periods that are taken as one, where the forcing repeats only after several. A year of days fits. */
const MAX_MULTIPLE = 400
/** A block crosses about this share of a slow turn of the forcing's phase, and at most this share of the run. */
const BLOCK = { ofTurn: 0.3, ofRun: 0.1 }
/** A moment that lies this near the end of a period, relative to its own size, is meant to lie on it. */
const ROUNDING = 8 * Number.EPSILON

/** A run may be marched this many periods past its end, to see what a small change would do. */
const MARGIN = 4

const TURNS: Partial<Record<Operator, number>> = { sin: 2 * Math.PI, cos: 2 * Math.PI, tan: Math.PI }
const STAIRCASES = new Set<Operator>(['floor', 'ceil', 'round'])
const COMPARISONS = new Set<Operator>(['lt', 'le', 'gt', 'ge', 'eq', 'ne'])
const NOWHERE: Span = { line: 0, column: 0, length: 0 }

/**
 * The clock is three more constants, after the model's own, which say what period is being marched:
 * t = (elapsed + residue)·P + phase. `elapsed` counts whole repeats of the forcing, in periods; at the nodes of a block it
 * is any real number. `residue` counts the periods since, and `left` those from this period's start to the horizon.
 */
export const CLOCK = { elapsed: 0, residue: 1, left: 2, size: 3 }

/** gain·elapsed + rest. Where it is known to be slope·t + offset, `line` says so. */
interface Timed {
  gain: Expr | null
  rest: Expr
  line?: { slope: Expr; offset: Expr }
}

interface ClockOptions {
  /** The periods in a repeat of the forcing, and in the run. */
  multiple: number
  periods: number
  /** Given the constants moved a little, a frequency that fits the period only at their present values stays free to drift. */
  moved: Vector | null
  repeats?: boolean
}

export const number = (value: number): Expr => ({ op: 'number', value })
export const operation = (op: Operator, ...args: Expr[]): Expr => ({ op, args, at: NOWHERE })

/**
 * Rewrites expressions in t as expressions in the phase and the clock. Whole turns are taken out of every sine and
 * staircase, so that what repeats does not read the clock, and what drifts is smooth in it.
 */
export class ClockRewriter {
  /** The turns that each sine and staircase seen so far makes in a period. */
  readonly turns: number[] = []
  /** The latest root so far of a line in t, in periods. */
  lastRoot = 0
  private readonly model: Model
  private readonly options: ClockOptions
  private repeating: ClockRewriter | null = null
  private readonly period: Expr
  private readonly done = new Map<Expr, Timed>()
  private readonly wholes = new Map<Expr, Expr>()
  /** The constants and, if derivatives are wanted, the same with every parameter moved. */
  private readonly settings: { constants: ArrayLike<number>; known: Map<Expr, number> }[]

  constructor(model: Model, options: ClockOptions) {
    const { moved } = options
    const constants = model.constants.map(({ value }) => value)
    this.model = model
    this.options = options
    this.period = { op: 'constant', index: model.periodIndex }
    this.settings = [constants, ...(moved ? [moved] : [])].map((constants) => ({ constants, known: new Map() }))
  }

  /** Of an expression that is known to `repeat`, as sin(πt)² does though its parts do not, all fractions of turns are left out too. */
  rewrite(expr: Expr, repeats = false): Expr {
    return (
      repeats
        ? (this.repeating ??= new ClockRewriter(this.model, { ...this.options, multiple: 1, repeats: true }))
        : this
    ).whole(expr)
  }

  private whole(expr: Expr): Expr {
    if (!this.wholes.has(expr)) this.wholes.set(expr, this.joined(this.split(expr)))
    return this.wholes.get(expr)!
  }

  /** True in the last period of the run. It does not count from t = 0, which would cost a long run its digits. */
  inLastPeriod(): Expr {
    const begins = operation('mul', operation('sub', this.slot(CLOCK.left), number(1)), this.period)
    return operation('ge', { op: 'time' }, begins)
  }

  private slot(offset: number): Expr {
    return { op: 'constant', index: this.model.constants.length + offset }
  }

  /** NaN for what is not constant. */
  private valueOf(expr: Expr, setting = 0): number {
    const { constants, known } = this.settings[setting]
    if (expr.op === 'number') return expr.value
    if (expr.op === 'constant') return constants[expr.index] ?? NaN
    if (!('args' in expr)) return NaN
    if (!known.has(expr)) {
      const args = expr.args.map((arg) => this.valueOf(arg, setting))
      known.set(expr, args.some(Number.isNaN) ? NaN : applyOperator(expr.op, args))
    }
    return known.get(expr)!
  }

  private isConstant(expr: Expr): boolean {
    return !Number.isNaN(this.valueOf(expr))
  }

  private split(expr: Expr): Timed {
    if (expr.op === 'time') {
      const rest =
        this.options.multiple > 1
          ? operation('add', operation('mul', this.slot(CLOCK.residue), this.period), expr)
          : expr
      return { gain: this.period, rest, line: { slope: number(1), offset: number(0) } }
    }
    if (this.isConstant(expr)) return { gain: null, rest: expr, line: { slope: number(0), offset: expr } }
    if (!('args' in expr)) return { gain: null, rest: expr }
    if (!this.done.has(expr)) this.done.set(expr, this.operate(expr))
    return this.done.get(expr)!
  }

  private operate(expr: Extract<Expr, { args: Expr[] }>): Timed {
    const { op, args } = expr
    const parts = args.map((arg) => this.split(arg))
    const [a, b] = parts
    const like = (...others: Expr[]): Expr =>
      others.every((arg, i) => arg === args[i]) ? expr : { ...expr, args: others }
    const linear = (map: (part: Expr) => Expr, { gain, rest, line }: Timed): Timed => ({
      gain: gain && (this.settings.every((_, k) => this.valueOf(map(gain), k) === 0) ? null : map(gain)),
      rest: map(rest),
      line: line && { slope: map(line.slope), offset: map(line.offset) },
    })
    if (op === 'if' && this.isConstant(args[0])) return parts[this.valueOf(args[0]) !== 0 ? 1 : 2]
    if (op === 'add' || op === 'sub') return { ...this.sum(op, a, b), rest: like(a.rest, b.rest) }
    if (op === 'neg') return linear((part) => like(part), a)
    if ((op === 'mul' || op === 'div') && this.isConstant(args[1])) return linear((part) => like(part, args[1]), a)
    if (op === 'mul' && this.isConstant(args[0])) return linear((part) => like(args[0], part), b)
    if (a.gain && TURNS[op]) return { gain: null, rest: like(this.withinTurn(a, number(TURNS[op])).argument) }
    if (a.gain && op === 'mod' && this.isConstant(args[1]))
      return { gain: null, rest: like(this.withinTurn(a, args[1]).argument, args[1]) }
    if (a.gain && STAIRCASES.has(op)) {
      const { argument, turns } = this.withinTurn(a, number(1))
      return { gain: turns === 0 ? null : number(turns), rest: like(argument) }
    }
    if (op === 'heav' && a.gain) return { gain: null, rest: like(this.switchArgument(a)) }
    if (COMPARISONS.has(op) && (a.gain || b.gain))
      return { gain: null, rest: like(this.switchArgument(this.sum('sub', a, b)), number(0)) }
    return { gain: null, rest: like(...args.map((arg) => this.whole(arg))) }
  }

  private sum(op: 'add' | 'sub', a: Timed, b: Timed): Timed {
    const combine = (x: Expr | null, y: Expr | null): Expr => operation(op, x ?? number(0), y ?? number(0))
    return {
      gain: b.gain ? this.unlessNegligible(combine(a.gain, b.gain), b.gain) : a.gain,
      rest: combine(a.rest, b.rest),
      line: a.line &&
        b.line && { slope: combine(a.line.slope, b.line.slope), offset: combine(a.line.offset, b.line.offset) },
    }
  }

  /** A difference that is only the rounding of `whole` is 0. It is kept, as an exact 0, if a parameter can change that. */
  private unlessNegligible(difference: Expr, whole: Expr): Expr | null {
    const negligible = this.settings.map(
      (_, k) => Math.abs(this.valueOf(difference, k)) <= SAME_FREQUENCY * Math.abs(this.valueOf(whole, k)),
    )
    if (negligible.every(Boolean)) return null
    return negligible[0] ? operation('sub', difference, number(this.valueOf(difference))) : difference
  }

  /** An argument less the whole turns that it makes in each repeat of the forcing, and those turns by period. */
  private withinTurn({ gain, rest }: Timed, turn: Expr): { argument: Expr; turns: number } {
    const exact = this.valueOf(gain!) / this.valueOf(turn)
    const turns = this.options.repeats ? exact : Math.round(exact * this.options.multiple) / this.options.multiple
    const detuning = this.unlessNegligible(operation('sub', gain!, operation('mul', number(turns), turn)), gain!)
    this.turns.push(exact)
    return {
      argument: detuning ? operation('add', operation('mul', detuning, this.slot(CLOCK.elapsed)), rest) : rest,
      turns,
    }
  }

  /** The argument of a switch. One on the time alone that does not turn within the run is a constant. */
  private switchArgument(timed: Timed): Expr {
    const root = this.rootOf(timed)
    return root < 0 || root > this.options.periods + MARGIN ? timed.line!.offset : this.joined(timed)
  }

  /** In periods; not a number unless it is a line. */
  private rootOf({ gain, line }: Timed): number {
    return gain && line && this.valueOf(gain) !== 0 ? -this.valueOf(line.offset) / this.valueOf(gain) : NaN
  }

  /**
   * A line is counted from the period in which it changes sign. Near there it has all the digits of a phase, and a root
   * that lies between two periods falls in exactly one of them.
   */
  private joined(timed: Timed): Expr {
    const { gain, rest, line } = timed
    const root = this.rootOf(timed)
    if (!gain) return rest
    if (!line || !(root > 0 && root <= this.options.periods + MARGIN))
      return operation('add', operation('mul', gain, this.slot(CLOCK.elapsed)), rest)
    const whole = Math.round(root)
    this.lastRoot = Math.max(this.lastRoot, root)
    let offset = operation('add', operation('mul', gain, number(whole)), line.offset)
    if (Math.abs(root - whole) <= ROUNDING * root) offset = operation('sub', offset, number(this.valueOf(offset)))
    const since = operation('add', operation('sub', this.slot(CLOCK.elapsed), number(whole)), this.slot(CLOCK.residue))
    return operation(
      'add',
      operation('add', operation('mul', gain, since), offset),
      operation('mul', line.slope, { op: 'time' }),
    )
  }
}

/** How many periods to take as one repeat of the forcing: the number with which blocks would march the fewest. */
export function bestMultiple(turns: number[], periods: number): number {
  let best = { multiple: 1, cost: Infinity }
  for (let multiple = 1; multiple <= MAX_MULTIPLE; multiple++) {
    const detuning = turns.reduce(
      (most, turn) => Math.max(most, Math.abs(turn * multiple - Math.round(turn * multiple))),
      0,
    )
    const cost = Math.max(detuning / BLOCK.ofTurn, multiple / (BLOCK.ofRun * periods))
    if (cost < best.cost) best = { multiple, cost }
  }
  return best.multiple
}
