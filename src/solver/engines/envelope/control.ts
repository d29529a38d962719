import { addScaled, clamp, difference, type Vector } from '../../algebra/vector.ts'
import { combine, lagrange } from '../../flow/stepping/polynomials.ts'
import type { Aim } from './aim.ts'
import { attemptBlock, type Block, type BlockPlan, type Origin } from './block.ts'
import { blurAt } from './changes.ts'
import { Gauge, type Verdict } from './gauge.ts'
import type { Failure } from './nodes.ts'
import type { Magnitudes } from './magnitudes.ts'
import { harmlessGrowth, longestStable } from './stability.ts'
import { stacked } from './stage-system.ts'
import type { Workshop } from './workshop.ts'

/** The tightest tolerance of a step that doubles can meet. */
export const TIGHTEST = 1e-14
/** A block of fewer steps than this many times its degree saves nothing. */
const SHORTEST = 3
/** The first block tries for this share of the run; for more in a large system, whose every block is dear. */
const FIRST_SHARE = { dense: 1 / 16, swept: 1 / 3 }
/** The most that a block's length changes from one to the next. */
const FACTOR = { least: 0.05, most: 20 }
/** The ideal length is expected to go on changing as it last did, half as fast, and by no more than these factors. */
const TENDENCY = { least: 0.6, most: 1.5 }
/** As a share of the way to it. */
const PAST_CHANGE = 0.1
/** The block before says how D bends for up to this many times its own length. */
const TRUSTED_REACH = 4
/** The steps' errors differ from node to node, and show in the macro error as up to this share of their own. */
const MICRO_NOISE = 0.05
/** Of a small macro error, what exceeds so many times the path's is noise too, which a longer block makes no worse. */
const [SMALL, MOST_OF_PATH] = [0.2, 100]
/** After steps have gone stale, so many blocks choose their own. */
const OWN_STEPS = 3

/** The steps' own errors may blur a change over far more periods than rounding does, so blocks that cross it grow by this. */
const BLUR_GROWTH = 4

/** Chooses the lengths of blocks, and says when to march single periods instead. */
export class BlockControl {
  /** The tolerance of a step within a period, which tightens where a block would add up too much of it. */
  micro: number
  /** After a failure, the single periods to march before the next attempt. */
  wait = 0
  private readonly workshop: Workshop
  private readonly aim: Aim
  private readonly sizes: Magnitudes
  private readonly shortest: number
  /** The next length, in periods. */
  private length = NaN
  /** The steps that the last block could have had. */
  private ideal = NaN
  private failures = 0
  private ownSteps = 0

  constructor(workshop: Workshop, aim: Aim, sizes: Magnitudes) {
    this.workshop = workshop
    this.aim = aim
    this.sizes = sizes
    this.micro = aim.micro
    this.shortest = Math.max(SHORTEST * aim.degree, aim.degree + 6)
  }

  /** Lets the first block try for so many periods. */
  expect(periods: number): void {
    this.length = periods
  }

  /** Whether so many periods have room for a block in this stride. */
  fits(room: number, stride: number): boolean {
    return room >= this.shortest * stride
  }

  /** The next block, of no more than `room` periods. `previous` ends at the origin, if a block does. With `mustBlur`, it is in the middle of a change. */
  next(origin: Origin, room: number, previous: Block | null, mustBlur: boolean): Block | null {
    const { shortest, aim } = this
    const stride = origin.before.tapes.length
    const left = Math.floor(room / stride)
    // An open horizon is as far off as the start.
    const horizon = left < Infinity ? left : Math.max(1e3, origin.index / stride)
    const share = FIRST_SHARE[this.workshop.dense ? 'dense' : 'swept']
    if (Number.isNaN(this.length)) this.length = Math.max(2 * shortest * stride, left < Infinity ? share * room : 0)
    let count = this.evened(Math.max(shortest, this.length / stride), left)
    let [guess, rejections]: [BlockPlan['guess'], number] = [null, 0]
    /** The rejections that were not for a change of the pattern, and the steps up to such a change. */
    let [cuts, changeAt] = [0, Infinity]
    this.wait = 0
    const longest = longestStable(origin.slope.spectrum, harmlessGrowth(horizon, origin.spurious))
    const blur = Math.max(
      shortest,
      blurAt(origin.index) / stride,
      previous?.isBlurred ? BLUR_GROWTH * previous.scheme.count : 0,
    )
    for (let [isBlurred, stall] = [false, mustBlur ? blur : 0]; ; rejections++) {
      // Where single periods cannot take over, the last attempt is a block that crosses whatever is in its way.
      if (isBlurred) return this.giveUp(stride)
      isBlurred = stall > 0 || (blurAt(origin.index) > 0 && count <= blur)
      count = Math.floor(Math.min(isBlurred ? Math.max(stall, blur) : count, left, longest))
      if (count < shortest) return this.giveUp(stride, origin.isFading && rejections === 0)
      const gauge = new Gauge(aim, this.sizes, origin.before, count, origin.index + count * stride, count === left)
      const trend = previous && count <= TRUSTED_REACH * previous.scheme.count ? trendOf(previous, origin) : null
      const accuracy = { tolerance: this.micro, scale: this.sizes.scale }
      const plan = {
        count,
        degree: aim.degree,
        gauge,
        accuracy,
        tolerance: aim.newton,
        left: horizon,
        ownSteps: this.ownSteps > 0,
        isBlurred,
        guess,
        trend,
      }
      const block = attemptBlock(this.workshop, origin, plan)
      guess = null
      if ('cause' in block) {
        count = this.shorter(block, count, stride, rejections)
        if (block.cause === 'change' && block.change.isStalled) stall = 2 * block.change.after
        if (block.cause === 'foreseen') rejections--
        else if (block.cause === 'change') changeAt = count
        else cuts++
        continue
      }
      const { macro, micro, path } = block.verdict
      const tightens = micro > 1 && this.micro > TIGHTEST
      if (micro > 0.5) this.micro = Math.max(TIGHTEST, this.micro * Math.max(1e-4, 0.2 / micro))
      if (block.stale || tightens) this.ownSteps = OWN_STEPS + 1
      const factor = this.factorFor(block.verdict, cuts)
      if (macro <= 1 && path <= 1 && !tightens) {
        const ideal = count * Math.min(factor, FACTOR.most)
        const tendency = previous ? clamp(Math.sqrt(ideal / this.ideal), TENDENCY.least, TENDENCY.most) : 1
        const next = count * clamp(factor * tendency, 0.5, cuts > 0 ? 1.5 : FACTOR.most)
        // A block that was cut short of a change is followed by one that looks just past it.
        const pastChange = Math.max(2 * shortest, (1 + PAST_CHANGE) * changeAt - count)
        this.ideal = ideal
        this.length = stride * (count === changeAt ? pastChange : Math.min(next, pastChange))
        this.ownSteps--
        this.failures = this.wait = 0
        return block
      }
      cuts++
      const { scheme, stages } = block
      if (path < 100) guess = (step) => scheme.at(step / scheme.count, stages)
      if (!block.stale && !(tightens && path <= 1)) count *= clamp(factor || 0, FACTOR.least, 0.7)
    }
  }

  /** Two even blocks are better than a long one and a sliver. */
  private evened(count: number, left: number): number {
    if (count < 0.5 * left) return count
    return count < 0.8 * left && left >= 2 * this.shortest ? left / 2 : left
  }

  /** How much longer a block could have been. The end's error is of order 2q in N, and the path's of order q + 1. */
  private factorFor({ macro, micro, path }: Verdict, cuts: number): number {
    // An error that a second cut has not mended is not falling at those orders.
    const [ofEnd, ofPath] = cuts > 1 ? [2, 2] : [2 * this.aim.degree, this.aim.degree + 1]
    const own = macro > 1 ? macro : clamp(macro - MICRO_NOISE * micro, 0, macro < SMALL ? MOST_OF_PATH * path : 1)
    return 0.85 * Math.min(own ** (-1 / ofEnd), path ** (-1 / ofPath))
  }

  private shorter(failure: Failure, count: number, stride: number, rejections: number): number {
    if (failure.cause === 'change') {
      const { before, after } = failure.change
      this.wait = (Math.min(after, 2 * this.shortest) + 2) * stride
      return Math.min(count - 1, before + 1)
    }
    if (failure.cause === 'feature') return Math.min(0.9 * count, failure.at + 1)
    if (failure.cause === 'instability') return clamp(0.7 * failure.at, 0.1 * count, 0.7 * count)
    // A transient that the tangent foresees has cost no march. Otherwise the length that will do may be of any order.
    if (failure.cause === 'foreseen') return count / 2
    return Math.min(
      count / 4,
      rejections > 0 || failure.cause === 'transient' ? Math.sqrt(count * 2 * this.shortest) : count,
    )
  }

  /**
   * Attempts that keep failing are spaced out, so that they cost a small share of the single periods.
   * Where only a transient was foreseen to be in the way, the same length is tried again.
   */
  private giveUp(stride: number, keepsLength = false): null {
    this.failures++
    this.wait = Math.max(this.wait, this.wait > 0 && this.failures < 4 ? 0 : 1.5 ** this.failures * 2 * stride)
    if (!keepsLength) this.length = 2 * this.shortest * stride
    return null
  }
}

/** How D strays from its tangent at the origin, by the parabola through three nodes of the block that ends there. */
function trendOf({ scheme, stages, origin: { x } }: Block, { slope }: Origin): (step: number) => Vector {
  const { count } = scheme
  const fractions = [0.2, 0.6, scheme.nodes.at(-1)!]
  const strays = fractions.map((fraction) => {
    const stray = slope.times(scheme.at(fraction, stages)).map((value) => -value)
    addScaled(stray, 1 / count, combine(scheme.slopeWeights(fraction), stages, x.length))
    return stray
  })
  const all = stacked(strays.map((stray) => difference(stray, strays[2])))
  return (step) => combine(lagrange(fractions, 1 + step / count), all, x.length)
}
