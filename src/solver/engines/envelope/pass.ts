import { addScaled, difference, EPSILON, type Vector, zeros } from '../../algebra/vector.ts'
import { type End, periodsLeft } from '../../flow/horizon.ts'
import { UNDERFLOW } from '../../flow/stepping/guided.ts'
import type { Tape } from '../../flow/tape.ts'
import { Trouble, trying } from '../../trouble.ts'
import { LINEAR, type Aim } from './aim.ts'
import type { Block, Origin } from './block.ts'
import { BlockControl } from './control.ts'
import { type BlockLink, type Link, type Stretch } from './course.ts'
import { History } from './history.ts'
import { Lookout } from './lookout.ts'
import { PackedTape } from './packed.ts'
import { Passage } from './passage.ts'
import { obstacleOf, Patience, refusalOf, stillDrifting, uncountable } from './patience.ts'
import { Ringing, ringsIn, Unbounded } from './ringing.ts'
import { Settling } from './settling.ts'
import { Sightings } from './sightings.ts'
import { Magnitudes } from './magnitudes.ts'
import type { Slope } from './slope.ts'
import { harmlessGrowth, spuriousDamping, spuriousGrowth } from './stability.ts'
import type { Workshop } from './workshop.ts'

/** The run's last periods are marched, for the goals that are read in them. */
const TAIL = 2
/**
 * In states' values. Past the first of these, tapes are packed; past the second, at some 50 MB for a small system, the
 * adjoint's periods are marched again rather than kept.
 */
const KEPT = { asTheyAre: 1e5, packed: 4e6 }
/** What a step and a leg take up besides the states, in the same unit. */
const OVERHEAD = { step: 4, leg: 100 }
/** Roughness that has not fallen to this share from one attempt at a block to the next is not a transient's. */
const FADING = 0.9
/** A growing mode levels off at a larger share of its state's size than this, however slowly it was approached. */
const VISIBLE_ERROR = 1e-6
/**
 * Blocks damp what is left of a faint mode, and their estimate does not hold that loss. Once the mode grows again, an
 * estimated error of this share of it may mean that it is all error.
 */
const DECIDES_PHASE = 1e-3
/** A motion that is still drifting after so many periods does not settle. */
const LONGEST_OPEN_RUN = 1e15

export interface PassOptions {
  /** The most evaluations that it may spend where it cannot skip. */
  resolveLimit: number
  /** Whether blocks keep all their marches, for the derivatives by the constants. */
  keepsMarches: boolean
  /** Whether the events at the very end still happen. */
  inclusive?: boolean
}

/** One solution from start to end, in blocks where they will do and in single periods elsewhere. */
export class Pass {
  readonly workshop: Workshop
  readonly aim: Aim
  readonly links: Link[] = []
  readonly sizes: Magnitudes
  readonly sightings: Sightings
  readonly lookout: Lookout
  readonly settling: Settling | null
  /** Null until the motion has settled, for an open horizon. */
  end: End | null
  /** The next period, the states at its start, and their estimated error. */
  index = 0
  x: Vector
  error: Vector
  /** The largest that this error has been, relative to the states. */
  stateError = 0
  /** The last period in which that error could have decided the phase of an oscillation that was breaking out. */
  doubtfulBreakout: number | null = null
  last: Tape | null = null
  /** A ringing that is not marched to its end, and the period up to which the resolve limit would have let it be. */
  leftBehind: { ringing: Ringing; affordable: number } | null = null
  private readonly options: PassOptions
  private readonly control: BlockControl
  private readonly history: History
  private readonly patience: Patience
  /** For a branch, the period after its last. */
  private stop = Infinity
  private kept = 0
  private singles = 0
  private hasSkipped = false
  /** The growth in a period that the steps alone were last seen to give a mode. */
  private spurious = 0
  private roughness = Infinity
  /** When a block was last tried in this row of single periods. */
  private roughnessAtAttempt = Infinity
  /** The relative error across which the equations have been seen to be linear. */
  private linearWithin = 0

  constructor(workshop: Workshop, aim: Aim, options: PassOptions, sizes = new Magnitudes(workshop, aim.memory)) {
    this.workshop = workshop
    this.aim = aim
    this.options = options
    this.sizes = sizes
    this.end = workshop.end
    this.x = workshop.start.states
    this.error = workshop.start.error.slice()
    this.sightings = new Sightings(workshop)
    this.lookout = new Lookout(workshop)
    this.settling = workshop.end ? null : new Settling(workshop)
    this.control = new BlockControl(workshop, aim, sizes)
    this.history = new History(workshop)
    this.patience = new Patience(workshop.meter, options.resolveLimit)
  }

  get micro(): number {
    return this.control.micro
  }

  /** Goes again from the start of one of this pass's blocks, up to a period within it. */
  branch({ from, error, block }: BlockLink, stop: number): Pass {
    const pass = new Pass(this.workshop, { ...this.aim, micro: this.micro }, this.options, this.sizes)
    Object.assign(pass, {
      end: this.end,
      index: from,
      x: block.origin.x,
      error: error.slice(),
      stop,
      last: block.origin.before.tapes.at(-1),
    })
    pass.control.expect(stop - from)
    pass.leap(block.origin)
    return pass.run()
  }

  run(): this {
    const { history, control, aim } = this
    for (let wait = 0, done = false; !done; wait--) {
      if (aim.degree > 0 && wait <= 0 && control.fits(this.room, 1)) {
        const { before, roughness } = history.assess(this.sizes.size, aim.macro)
        this.roughness = roughness
        const origin = before && control.fits(this.room, before.tapes.length) ? this.originAfter(before) : null
        const leaps = origin && this.index >= aim.singlesUntil
        if (leaps) {
          const isFading = roughness < FADING * this.roughnessAtAttempt
          this.roughnessAtAttempt = roughness
          this.leap({ ...origin, isFading })
        }
        // Looking costs little, but not nothing beside a short period.
        wait = leaps ? control.wait : this.singles / 32
      }
      done = this.marchOne()
    }
    return this
  }

  /** The periods that blocks may still cross. */
  private get room(): number {
    return Math.min(this.stop, (this.end?.index ?? Infinity) + 1) - TAIL - this.index
  }

  /** How many periods errors may add up over. */
  private get periods(): number {
    return this.end ? this.end.index + 1 : Math.max(1e3, 10 * this.index)
  }

  private originAfter(before: Passage): Origin {
    const origin = this.originAt(this.index, this.x, before, this.workshop.slopeOf(before, this.sizes.size))
    this.observe(origin.index, origin.x, before, origin.slope)
    return { ...origin, spuriousDamping: spuriousDamping(this.workshop, before, origin.slope, this.sizes) }
  }

  private originAt(index: number, x: Vector, before: Passage, slope: Slope): Origin {
    const stride = before.tapes.length
    const spurious = spuriousGrowth(this.workshop, before, slope, this.sizes, this.periods / stride)
    this.spurious = spurious / stride
    return { index, x, before, slope, spurious, spuriousDamping: 0 }
  }

  /** Shows the lookout a smooth motion in the shortest stride that it repeats in. `slope` is that of the whole step. */
  private observe(index: number, x: Vector, step: Passage, slope: Slope): void {
    const { workshop, sizes } = this
    const repeat = step.shortestRepeat(workshop.problem.multiple)
    this.show(index, x, repeat === step ? slope : workshop.slopeOf(repeat, sizes.size), repeat.tapes.length, true)
  }

  /** Shows the lookout D′ of a step of so many periods. */
  private show(index: number, x: Vector, slope: Slope, stride: number, isSmooth: boolean): void {
    const harmless = harmlessGrowth(this.periods / stride, this.spurious * stride)
    this.lookout.observe(index, x, slope, stride, harmless, this.sizes.size, isSmooth)
  }

  /** Takes blocks for as long as they succeed. */
  private leap(first: Origin): void {
    const stride = first.before.tapes.length
    for (let [origin, previous]: [Origin, Block | null] = [first, null]; this.control.fits(this.room, stride);) {
      const reach = this.leftBehind?.ringing.reach(this.index) ?? Infinity
      const block = this.control.next(origin, Math.min(this.room, reach), previous, this.sightings.isPassingThreshold)
      origin.slope.release()
      if (!block) return
      const index = origin.index + block.scheme.count * stride
      const next = this.originAt(index, block.end, block.passages.at(-1)!, block.slopes.at(-1)!)
      this.accept(block, next)
      if (this.sightings.hasPassedThreshold(block)) return
      ;[origin, previous] = [next, block]
    }
  }

  private accept(block: Block, next: Origin): void {
    const { workshop, sizes, lookout, periods } = this
    const { errors, system, passages, slopes, scheme, origin } = block
    const link: BlockLink = { kind: 'block', from: this.index, to: next.index, error: this.error, block }
    const stride = next.before.tapes.length
    this.links.push(link)
    lookout.hasFollowed = stride === workshop.problem.multiple
    this.sightings.block(link)
    for (const passage of passages) sizes.follow(passage.tapes.at(-1)!, periods)
    sizes.setFloors(next.before.tapes[0], periods)
    // The coarser scheme has D′ at its nodes, and the finer one the periods that a shorter stride needs.
    const isLonger = passages.every((passage) => passage.shortestRepeat(workshop.problem.multiple) !== passage)
    ;(isLonger ? scheme : block.coarse).nodes.forEach((node, j, nodes) => {
      if (!workshop.dense && j < nodes.length - 1) return
      const x = scheme.at(node, block.stages).map((gain, k) => gain + origin.x[k])
      const index = link.from + node * (link.to - link.from)
      if (isLonger) this.observe(index, x, passages[j], next.slope)
      else this.show(index, x, slopes[j], stride, true)
    })
    this.error = system.carry(this.error)
    for (const error of [errors.macro, errors.micro, ...errors.doubts]) addScaled(this.error, 1, error)
    if (this.leftBehind) this.followRinging(this.leftBehind.ringing, link)
    this.noteError(next.x, next.before.gain, () => next.slope.times(this.error))
    Object.assign(this, {
      index: next.index,
      x: next.x,
      last: next.before.tapes.at(-1),
      singles: 0,
      roughness: 1,
      hasSkipped: true,
    })
    this.roughnessAtAttempt = Infinity
    this.history.clear()
    system.release()
    block.probes = []
    if (workshop.dense && !this.options.keepsMarches) block.passages = [passages[passages.length >> 1]]
    this.takeStock(link.to - link.from)
  }

  /**
   * Goes on from the centre of a ringing, now or after a wait. Blocks must then take the pass all the way to where the
   * ringing has died; if they do not, it is back where it was. Returns whether that worked.
   */
  private outlastRinging(): boolean {
    const { workshop, sizes, patience, index, x, error, last, aim, singles, links, stateError } = this
    if (aim.degree === 0 || aim.everywhere || singles === 0 || this.leftBehind) return false
    if (index < aim.ringsUntil && patience.extend(index, aim.ringsUntil - index)) return true
    const ringing = Ringing.of(workshop, sizes, new Passage([last!], workshop.watch), singles, this.room, this.micro)
    if (!ringing || ringing.wait > 0) return ringing !== null && patience.extend(index, ringing.wait)
    const { length } = links
    this.leftBehind = { ringing, affordable: index + patience.affordable(index) }
    this.x = ringing.centre.tapes[0].end
    patience.resume(index)
    this.control.expect(ringing.reach(index))
    const trouble = trying(() => this.leap(this.originAfter(ringing.centre)))
    if (!ringing.isAlive && !(trouble instanceof Unbounded)) {
      if (trouble) throw trouble
      return true
    }
    Object.assign(this, { index, x, error, last, singles, stateError, leftBehind: null, linearWithin: 0 })
    links.length = length
    return false
  }

  private followRinging(ringing: Ringing, link: BlockLink): void {
    const { sizes, error, aim } = this
    if (ringing.isAlive) addScaled(error, 1, (link.leftOut = ringing.through(link.block, link.error)).effect)
    const bend = ringing.bendAcross(
      link.block,
      error,
      sizes.size.map((size) => aim.macro * size),
    )
    addScaled((link.leftOut ??= { effect: zeros(bend.length), swings: [] }).effect, 1, bend)
    addScaled(error, 1, bend)
    // A state that starts from nothing may owe much of its size to the ringing, long before that size matters.
    this.linearWithin = 2 * sizes.relative(error)
  }

  /** Returns whether the run is over. */
  private marchOne(): boolean {
    const { workshop, sizes, index, end, sightings } = this
    const { flow, problem, derivative } = workshop
    const accuracy = { tolerance: this.micro, scale: sizes.scale }
    const ending = index === end?.index ? { time: end.phase, inclusive: this.options.inclusive ?? false } : undefined
    const place = { index, drift: 0, left: periodsLeft(end, index, problem.period) }
    const tape = flow.march(this.x, place, {
      ...accuracy,
      checked: true,
      guide: this.last,
      ending,
      thresholds: sightings.pending ?? undefined,
    })
    this.store(tape)
    sightings.period(tape, this.error)
    const before = this.error
    this.error = before.map((error, k) => error + (Math.sin(index + k) * EPSILON * tape.start[k]) / 2)
    derivative.forward(tape, [{ change: this.error, withErrors: true }])
    Object.assign(this, { index: index + 1, x: tape.end, last: tape })
    this.history.add(tape)
    this.singles++
    if (isPowerOfTwo(this.singles)) sizes.setFloors(tape, this.periods)
    else sizes.follow(tape, this.periods)
    if (ending || this.index >= this.stop || sightings.pending?.length === 0) return true
    this.noteError(tape.end, tape.gain, () => difference(this.error, before))
    const isPlain =
      workshop.dense &&
      problem.multiple === 1 &&
      tape.legs.every(({ happening }) => !happening?.rounds.length || happening.event.kind === 'kick')
    if (isPlain && this.lookout.alert && this.singles % Math.ceil(flow.size / 4 + this.singles / 32) === 0) {
      const slope = trying(() => workshop.slopeOf(new Passage([tape], workshop.watch), sizes.size))
      if (!(slope instanceof Trouble)) this.show(index, tape.start, slope, 1, false)
    }
    this.takeStock(1)
    return false
  }

  /**
   * Where a mode grows, an error that is small beside the states may still be all there is of that mode, and decide when
   * it breaks out. What the error gains in a period is then compared with what the states gain.
   */
  private noteError(x: Vector, gain: Vector, errorGain: () => Vector): void {
    const { sizes, error } = this
    // A state that has died away to nothing is not known to be zero.
    for (let k = 0; k < x.length; k++)
      if (Math.abs(x[k]) + Math.abs(error[k]) < UNDERFLOW && sizes.hasMoved(k)) error[k] = UNDERFLOW
    const relative = sizes.relative(error)
    const inGrowth =
      this.lookout.isUnstable && relative > VISIBLE_ERROR ? sizes.relative(errorGain()) / sizes.relative(gain) : 0
    const decides = this.hasSkipped ? DECIDES_PHASE : LINEAR
    if (this.lookout.isBreakingOut && inGrowth > decides) this.doubtfulBreakout = this.index
    if (relative > this.linearWithin) this.stateError = Math.max(this.stateError, relative, inGrowth)
  }

  private store(tape: Tape): void {
    const { index } = tape.place
    let stretch = this.links.at(-1)
    // With as many stretches as periods in each, the least is held in memory.
    if (stretch?.kind !== 'periods' || index - stretch.from >= Math.max(16, Math.sqrt(this.singles))) {
      const accuracy = { tolerance: this.micro, scale: this.sizes.scale.slice() }
      this.links.push(
        (stretch = {
          kind: 'periods',
          from: index,
          to: index,
          error: this.error,
          start: tape.start,
          tapes: [],
          packed: [],
          accuracy,
          stepCount: 0,
        } satisfies Stretch),
      )
    }
    this.kept += tape.stepCount * (tape.gain.length + OVERHEAD.step) + tape.legs.length * OVERHEAD.leg
    if (stretch.tapes.length === 0 || this.kept < KEPT.asTheyAre) stretch.tapes.push(tape)
    else if (this.kept < KEPT.packed) stretch.packed.push(new PackedTape(tape))
    stretch.to++
    stretch.stepCount += tape.stepCount
  }

  /** After a link of so many periods: ends an open horizon once the motion has settled, and refuses a run that cannot end. */
  private takeStock(advance: number): void {
    const { workshop, index, settling, sizes, aim } = this
    const { problem, meter } = workshop
    meter.progress.fraction = this.end ? index / (this.end.index + 1) : 0
    if (!this.end && !this.leftBehind?.ringing.isAlive && settling!.isDue(index)) {
      const { spectrum } = workshop.slopeOf(new Passage([this.last!], workshop.watch), sizes.size)
      const allowed = sizes.size.map((size) => aim.macro * size)
      if (settling!.hasSettled(index, this.x, allowed, this.last!, this.micro, spectrum))
        this.end = { index: index + TAIL - 1, phase: problem.period, blur: 0 }
      else if (index > LONGEST_OPEN_RUN) throw refusalOf(this.obstacle(), stillDrifting(index), false)
    }
    if (index + 1 === index && this.room > 0 && this.singles > 0) throw uncountable(index * problem.period)
    const left = periodsLeft(this.end, index, problem.period)
    const unstable = this.lookout.isUnstable
    // Blocks that nothing unstable holds back will find their own length.
    if (advance > 1 && !unstable && advance > 1e-4 * Math.min(left, 1e3 * index)) this.patience.resume(index)
    const excess = this.patience.check(
      index,
      left,
      this.roughness,
      !unstable && (advance > 1 || this.sightings.pending !== null),
    )
    if (excess) {
      if (index < aim.singlesUntil && this.patience.extend(index, aim.singlesUntil - index)) return
      const refusal = refusalOf(this.obstacle(), excess, this.end !== null)
      if (!this.outlastRinging()) throw refusal
    }
    // A pass that may meet its threshold at any moment is let go on up to the limit, but need not wait for that.
    else if (this.sightings.pending && this.patience.isSpent && isPowerOfTwo(this.singles)) this.outlastRinging()
  }

  /** Why periods are not being skipped. */
  obstacle(): Trouble {
    const { workshop, last, singles } = this
    const slope = singles > 0 && trying(() => workshop.slopeOf(new Passage([last!], workshop.watch), this.sizes.size))
    const rings = slope && !(slope instanceof Trouble) && ringsIn(slope, singles)
    return obstacleOf(workshop, this.lookout.instability, rings, (this.index - singles) * workshop.problem.period)
  }
}

function isPowerOfTwo(count: number): boolean {
  return (count & (count - 1)) === 0
}
