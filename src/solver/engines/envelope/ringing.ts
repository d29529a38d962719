import { type Complex, modulus } from '../../algebra/eigen.ts'
import { addScaled, difference, EPSILON, maxOf, relativeSize, type Vector, zeros } from '../../algebra/vector.ts'
import { Trouble, trying } from '../../trouble.ts'
import { SAFETY } from './assess.ts'
import type { Block } from './block.ts'
import type { Passage } from './passage.ts'
import { Refusal } from './patience.ts'
import { Rotation } from './rotation.ts'
import type { Magnitudes } from './magnitudes.ts'
import { type DenseSlope, growthOf, type Slope } from './slope.ts'
import { nearestTo } from './stability.ts'
import { FADED } from './transient.ts'
import type { Workshop } from './workshop.ts'

/** The steps' error must lie far below the damping of a period, which is what makes a ringing too long to march. */
const TOLERANCE = 1e-12
/** Of the damping that the steps show, this many times their error on the ringing is not believed. */
const STEPS_MARGIN = 4
/**
 * A term that is not linear may take this share of the damping. No resonance can then hold the ringing, whatever its
 * phase, and it dies at no less than the rest of the pace.
 */
const NONLINEAR = 0.25
/** It is probed this much larger than it is, so that a crest between two of the phases is reached too. */
const MARGIN = 1.1
/** Each with its opposite, which cancels whatever is linear. */
const PHASES = 12
/** The way to the centre is this many periods long, in which the states that the ringing drove come to rest too. */
const CENTRING = 64
/** A block lasts this share of a lifetime, or of the time since the ringing was left behind: it is charged in full for it. */
const LONGEST_BLOCK = 1 / 3

/** What the ringing that a block leaves out does in it. */
export interface LeftOut {
  /** Roughly what it would have added to the states by the block's end, or more. */
  effect: Vector
  /** Changes whose sizes add up to more than it moves the states. */
  swings: Vector[]
}

/** What a ringing would have done can no longer be bounded. */
export class Unbounded extends Refusal {
  constructor() {
    super(
      'no-periodic-orbit',
      'The motion rings for too long to be marched, and that decides what happens later. Raise the resolve limit, or start on the orbit (start = orbit).',
    )
  }
}

/** One of the ringing's modes. */
interface Tone {
  rotation: Rotation
  /** |c| when it was left behind, and the share of that which is left. */
  amplitude: number
  share: number
  /** The least that has been seen. */
  damping: number
}

/** What a ring of periods around a centre shows. */
interface Probe {
  /** By state: how much more they gain than the centre does, in the mean, with twice the scatter of that mean. */
  excess: Vector
  /** What the terms that are not linear do to a mode, over what they may. */
  nonlinearity: number
}

/**
 * A lightly damped ringing that is too long to march. The pass goes on from its centre, and this follows its amplitude
 * until it has died. Periods that are marched around the path show what it would have done, and that counts as error.
 */
export class Ringing {
  /** The period at which it is left behind, and the step that leads to the centre there. */
  readonly index: number
  readonly centre: Passage
  /** How many more periods must be marched before it is sure to die away. */
  readonly wait: number
  private readonly workshop: Workshop
  private readonly sizes: Magnitudes
  private readonly tolerance: number
  private readonly tones: Tone[]
  /** What the states are off by as they move to the centre, until a block has taken that over. */
  private offset: Vector | null

  /** Null unless the `last` of so many single periods rings, and will have stopped within the periods that are `left`. */
  static of(
    workshop: Workshop,
    sizes: Magnitudes,
    last: Passage,
    singles: number,
    left: number,
    micro = TOLERANCE,
  ): Ringing | null {
    if (!workshop.dense || workshop.problem.multiple > 1) return null
    const ringing = trying(() => new Ringing(workshop, sizes, last, singles, micro))
    if (ringing instanceof Trouble) return null
    const dies = ({ damping }: Tone): boolean => Math.exp(-(1 - NONLINEAR) * damping * left) < EPSILON
    return ringing.tones.length > 0 && ringing.tones.every(dies) && ringing.wait < Infinity ? ringing : null
  }

  private constructor(workshop: Workshop, sizes: Magnitudes, last: Passage, singles: number, micro: number) {
    this.tolerance = Math.min(TOLERANCE, micro)
    this.workshop = workshop
    this.sizes = sizes
    this.index = last.tapes[0].place.index + 1
    const guide = this.march(last.start, last, true)
    const rotationsAt = (passage: Passage): Rotation[] => {
      const slope = this.slopeOf(passage)
      // What has not turned once so far, or dies on the way to the centre, is no ringing.
      return slope.spectrum
        .filter(({ im }) => im * singles > 2 * Math.PI)
        .map((value) => new Rotation(slope, value, sizes.size))
        .filter(({ damping }) => damping * CENTRING < 1)
    }
    let [centre, rotations] = [guide, rotationsAt(guide)]
    for (let n = 0; n < CENTRING && rotations.length > 0; n++) {
      const x = centre.tapes[0].end.slice()
      for (const rotation of rotations) {
        addScaled(x, -1, rotation.changeAt(rotation.coordinateGaining(centre.gain)))
        addScaled(x, -1, rotation.changeAt(rotation.coordinateOf(centre.gain)))
      }
      centre = this.march(x, guide, false)
      rotations = rotationsAt(centre)
    }
    // No time is meant to have passed on the way.
    const drift = centre.gain.map((gain) => -CENTRING * gain)
    this.centre = centre = rotations.length > 0 ? this.march(sum(centre.start, drift), guide, false) : centre
    this.offset = difference(last.tapes[0].end, centre.tapes[0].end)
    // A mode that nothing has set off is no part of it.
    this.tones = rotations
      .map((rotation) => ({
        rotation,
        amplitude: modulus(rotation.coordinateOf(this.offset!)),
        share: 1,
        damping: rotation.damping,
      }))
      .filter(
        ({ rotation, amplitude }) => relativeSize(rotation.changeAt(polar(amplitude, 0)), sizes.size) > this.tolerance,
      )
    const nonlinearity = this.probe(centre, zeros(last.start.length))?.nonlinearity ?? Infinity
    // A cubic term falls twice as quickly as the amplitude does.
    this.wait = nonlinearity <= 1 ? 0 : this.lifetime * (LONGEST_BLOCK + Math.log(nonlinearity) / 2)
  }

  /** The periods in which the amplitude falls by a factor e. */
  get lifetime(): number {
    return maxOf(this.tones, ({ damping }) => 1 / damping)
  }

  get isAlive(): boolean {
    return this.tones.some(({ share }) => share > EPSILON)
  }

  /** The most periods that a block from this one may cross. */
  reach(index: number): number {
    return this.isAlive ? LONGEST_BLOCK * Math.max(this.lifetime, index - this.index) : Infinity
  }

  /** Follows it through a block, around states that are off by `error`. Throws unless it is still sure to die unnoticed. */
  through({ origin, passages, system, scheme }: Block, error: Vector): LeftOut {
    // A narrow feature may multiply the ringing, and so be nothing on the path itself.
    const inner = this.workshop.features.isIdle ? passages.slice(-1) : passages
    const probes = [origin.before, ...inner].map((passage) => this.probe(passage, error))
    const excess = zeros(error.length)
    for (const probe of probes) {
      if (!probe || !(probe.nonlinearity <= 1)) throw new Unbounded()
      probe.excess.forEach((part, k) => Math.abs(part) > Math.abs(excess[k]) && (excess[k] = part))
    }
    const effect = system.respond(scheme.nodes.map(() => excess))
    system.carry(this.offset ?? zeros(error.length)).forEach((part, k) => {
      effect[k] += Math.sign(effect[k] || part) * Math.abs(part)
    })
    this.offset = null
    const swings = this.tones.flatMap(({ rotation, amplitude, share }) =>
      [0, Math.PI / 2].map((phase) => rotation.changeAt(polar(MARGIN * share * amplitude, phase))),
    )
    for (const tone of this.tones) tone.share *= Math.exp(-(1 - NONLINEAR) * tone.damping * scheme.count)
    return { effect, swings }
  }

  /**
   * What the equations make of an error at a block's end beyond their tangent, over that block. Throws unless they are
   * as good as linear across it, however large or small it is beside the states.
   */
  bendAcross({ passages, slopes, system, scheme }: Block, error: Vector, allowed: Vector): Vector {
    const last = passages.at(-1)!
    const reach = error.map((part) => SAFETY * part)
    const marches = trying(() => [sum(last.start, reach), last.start].map((x) => this.march(x, last, false)))
    if (marches instanceof Trouble) throw new Unbounded()
    const [moved, own] = marches
    const source = difference(moved.gain, own.gain)
    addScaled(source, -1, slopes.at(-1)!.times(reach))
    const bend = system.respond(scheme.nodes.map(() => source))
    if (!bend.every((part, k) => Math.abs(part) <= NONLINEAR * Math.abs(reach[k]) + allowed[k])) throw new Unbounded()
    return bend
  }

  /** Null if the ringing would set off a jump or reach a threshold, or no longer dies. */
  private probe(passage: Passage, error: Vector): Probe | null {
    const { tones, workshop } = this
    const x = sum(passage.start, error)
    // Steps that suit the ringing at its first size serve all marches, so that their differences are free of noise.
    const guide = this.march(sum(x, this.ringAt(0, true)), passage, true)
    const middle = this.march(x, guide, false)
    const slope = this.slopeOf(middle)
    const missed = difference(guide.gain, this.march(guide.start, guide, false).gain)
    for (const tone of tones)
      this.retune(
        tone,
        slope,
        missed.map((part, k) => Math.abs(part) + guide.noise[k]),
      )
    if (!tones.every(({ damping }) => damping > 0)) return null
    const [total, squares] = [0, 1].map(() => zeros(x.length))
    const noise = guide.travel.map((travel, k) => this.tolerance * travel + guide.noise[k])
    let nonlinearity = 0
    for (let n = 0; n < PHASES; n++) {
      const pair = zeros(x.length)
      for (const sign of [1, -1]) {
        const ring = this.ringAt(n, false).map((part) => sign * part)
        const { gain, pattern } = this.march(sum(x, ring), guide, false)
        const decides = (decisive: boolean, k: number): boolean =>
          decisive && pattern.bySwitch[k] !== passage.pattern.bySwitch[k]
        if (workshop.watch.decisive.some(decides)) return null
        const bend = difference(difference(gain, middle.gain), slope.times(ring))
        addScaled(pair, 1 / 2, bend)
        for (const { rotation, amplitude, share, damping } of tones) {
          const push = modulus(rotation.coordinateOf(bend)) - rotation.reachOf(noise)
          if (push > 0) nonlinearity = Math.max(nonlinearity, push / (NONLINEAR * damping * MARGIN * share * amplitude))
        }
      }
      addScaled(total, 1 / PHASES, pair)
      pair.forEach((part, k) => (squares[k] += (part * part) / PHASES))
    }
    const excess = total.map(
      (mean, k) => mean + Math.sign(mean || 1) * 2 * Math.sqrt(Math.max(0, squares[k] - mean * mean) / PHASES),
    )
    return { excess, nonlinearity }
  }

  /** Takes the nearest mode of another D′ for a tone's. Its steps miss the ringing at its first size by `errors`. */
  private retune(tone: Tone, slope: DenseSlope, errors: Vector): void {
    const { rotation: old } = tone
    const value = nearestTo(old.value, slope.spectrum)
    const rotation = (tone.rotation = new Rotation(slope, value, this.sizes.size))
    const parts = [0, Math.PI / 2].map((phase) => modulus(rotation.coordinateOf(old.changeAt(polar(1, phase)))))
    tone.amplitude *= Math.hypot(...parts) / Math.SQRT2
    const spurious = (STEPS_MARGIN * rotation.reachOf(errors)) / tone.amplitude
    tone.damping = value.im > 0 ? Math.min(tone.damping, rotation.damping - spurious) : 0
  }

  /** The first mode's phases are evenly spaced; the others' turn by multiples of the golden angle against it. */
  private ringAt(n: number, atFirstSize: boolean): Vector {
    const ring = zeros(this.sizes.size.length)
    this.tones.forEach(({ rotation, amplitude, share }, m) => {
      const phase = n * Math.PI * (1 / PHASES + m * (3 - Math.sqrt(5)))
      addScaled(ring, 1, rotation.changeAt(polar(MARGIN * (atFirstSize ? 1 : share) * amplitude, phase)))
    })
    return ring
  }

  private march(x: Vector, guide: Passage, checked: boolean): Passage {
    const accuracy = { tolerance: this.tolerance, scale: this.sizes.scale }
    return this.workshop.passage(x, guide.tapes[0].place, guide, accuracy, checked)
  }

  private slopeOf(passage: Passage): DenseSlope {
    return this.workshop.slopeOf(passage, this.sizes.size) as DenseSlope
  }
}

/** Whether the last of so many single periods has a mode that has turned in them, and has not had the time to fade. */
export function ringsIn(slope: Slope, singles: number): boolean {
  const lasts = (value: Complex): boolean =>
    value.im * singles > 2 * Math.PI && Math.abs(growthOf(value)) * singles < -Math.log(FADED)
  return slope.spectrum.some(lasts)
}

function polar(length: number, phase: number): Complex {
  return { re: length * Math.cos(phase), im: length * Math.sin(phase) }
}

function sum(a: Vector, b: Vector): Vector {
  return a.map((part, k) => part + b[k])
}
