import { type Complex, modulus } from '../../algebra/eigen.ts'
import { indexOfLargest, relativeSize, type Vector } from '../../algebra/vector.ts'
import { brief, Trouble } from '../../trouble.ts'
import { growthOf, type Slope } from './slope.ts'
import { growing, nearestTo } from './stability.ts'
import type { Workshop } from './workshop.ts'

/** A multiplier that is further from 1 than this as it leaves the unit circle belongs to the fast motion. */
const AWAY_FROM_ONE = 0.02
/** A tipping is over within this share of the time before it, and moves a state by this share of its size. */
const TIPPING = { duration: 0.1, distance: 0.1 }
/** A slow mode that grows by less than e to this power before it shrinks again has let the states lag, and no more. */
const TELLING_GROWTH = 1
const MOST_REPORTS = 3

/** A stretch of the run in which some mode grows. */
interface Episode {
  index: number
  x: Vector
  state: string
  /** The logarithm of the factor that it has grown by, up to the period in which it was last seen. */
  growth: number
  seen: number
  rotating: boolean
  /** Whether a stable motion was being followed before it. */
  followed: boolean
}

/** Notes where the multipliers leave the unit circle, and what becomes of the motion. */
export class Lookout {
  readonly warnings: Trouble[] = []
  private readonly workshop: Workshop
  /** Whether the last block followed a motion that repeats every period. */
  hasFollowed = false
  private episode: Episode | null = null
  private stable: { index: number; spectrum: Complex[] } | null = null

  constructor(workshop: Workshop) {
    this.workshop = workshop
  }

  /** Whether the multipliers are worth finding though the motion is not smooth. */
  get alert(): boolean {
    return this.hasFollowed && this.stable !== null && !this.episode?.rotating
  }

  get isUnstable(): boolean {
    return this.episode !== null
  }

  /** Whether a mode that turns or alternates is growing. */
  get isBreakingOut(): boolean {
    return this.episode?.rotating === true
  }

  /** What keeps periods from being skipped, if it is a mode that grows. */
  get instability(): Trouble | null {
    const { episode } = this
    if (!episode || (episode.followed && !episode.rotating && episode.growth < TELLING_GROWTH)) return null
    const message = `The motion of ${episode.state} that repeats with the period is not stable: a Floquet multiplier ${episode.followed ? 'leaves' : 'lies outside'} the unit circle.`
    return new Trouble('unstable-orbit', message).when(episode.index * this.workshop.problem.period)
  }

  /** For a pass that has failed: a stable motion that was lost on the way there counts too. */
  get findings(): Trouble[] {
    const { episode, instability, warnings } = this
    return instability && episode!.followed && !episode!.rotating ? [...warnings, instability] : warnings
  }

  /** A period's own multipliers are those of a motion only where that is `smooth`, and so nearly repeats. */
  observe(
    index: number,
    x: Vector,
    slope: Slope,
    stride: number,
    harmless: number,
    sizes: Vector,
    smooth: boolean,
  ): void {
    const [leading] = growing(slope.spectrum, harmless).sort((a, b) => growthOf(b) - growthOf(a))
    if (this.episode && leading) this.episode.growth += ((index - this.episode.seen) * growthOf(leading)) / stride
    if (this.episode) this.episode.seen = index
    if (!leading) {
      if (this.episode && !this.episode.rotating) this.close(this.episode, index, x, sizes)
      if (smooth || !this.episode?.rotating) this.episode = null
      if (smooth) this.stable = { index, spectrum: slope.spectrum }
      return
    }
    const rotating = modulus(leading) > AWAY_FROM_ONE && (leading.im !== 0 || leading.re < 0)
    if (this.episode?.rotating || (this.episode && !rotating) || (!smooth && (rotating || !this.stable))) return
    const followed = this.stable !== null
    this.episode = {
      index: this.crossing(index, leading, rotating, stride),
      x,
      growth: 0,
      seen: index,
      state: this.stateOf(slope, sizes),
      rotating,
      followed,
    }
    if (rotating) this.report(this.instability!)
  }

  /** Between the last stable place and this one, where ln|μ| passes 0. */
  private crossing(index: number, leading: Complex, rotating: boolean, stride: number): number {
    const { stable } = this
    if (!stable?.spectrum.length) return index < 32 * stride ? 0 : index
    const before = growthOf(nearestTo(leading, stable.spectrum))
    return rotating && before < 0
      ? index - ((index - stable.index) * growthOf(leading)) / (growthOf(leading) - before)
      : index
  }

  private close({ index, x, followed, growth }: Episode, now: number, states: Vector, sizes: Vector): void {
    const moves = states.map((value, k) => Math.abs(value - x[k]) / sizes[k])
    const { flow, problem } = this.workshop
    moves.fill(0, problem.model.slow.length, problem.slow.rates.length)
    const k = indexOfLargest(moves)
    if (
      growth < TELLING_GROWTH ||
      !followed ||
      !this.hasFollowed ||
      now - index > TIPPING.duration * index ||
      moves[k] < TIPPING.distance
    )
      return
    const message = `The motion that was being followed ends, and the states tip over to another: ${flow.names[k]} leaves ${brief(x[k])}. The result includes that.`
    this.report(new Trouble('tipping', message).when(index * problem.period))
  }

  private report(warning: Trouble): void {
    if (this.warnings.length < MOST_REPORTS) this.warnings.push(warning)
  }

  /** The state in which a change grows most, by power iteration. */
  private stateOf(slope: Slope, sizes: Vector): string {
    const { flow, problem } = this.workshop
    const lasting = sizes.map(() => 0)
    let change: Vector = sizes.map((size, k) => size * (1 + Math.sin(k) / 2))
    for (let step = 0; step < 24; step++) {
      const gain = slope.times(change)
      const size = relativeSize(change, sizes) || 1
      change = change.map((value, k) => (value + gain[k]) / size)
      gain.forEach((value, k) => (lasting[k] = lasting[k] / 2 + Math.abs(value) / (size * sizes[k])))
    }
    return flow.names[indexOfLargest(lasting.fill(0, problem.model.slow.length, problem.slow.rates.length))]
  }
}
