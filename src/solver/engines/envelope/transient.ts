import { modulus } from '../../algebra/eigen.ts'
import { addScaled, difference, maxOf, type Vector } from '../../algebra/vector.ts'
import { combine, lagrange, lagrangeSlopes } from '../../flow/stepping/polynomials.ts'
import type { BlockPlan, Origin } from './block.ts'
import type { Errors } from './errors.ts'
import type { Gauge } from './gauge.ts'
import type { BlockScheme } from './scheme.ts'
import { growthOf, type Slope } from './slope.ts'
import { rotates, unfollowed } from './stability.ts'
import type { StageSystem } from './stage-system.ts'

/** A block may damp a transient that is no more than this share of the ripple: it then crosses no switch and no front. */
export const FADED = 1e-3
/** Taken back to the start, the nodes' polynomial misses a smooth path by up to this many times its highest coefficients. */
const SMOOTH_MISS = 3
/** A rotation of which less than this is left at the end of the run has died. */
const DEAD = 1e-6

interface Solution {
  scheme: BlockScheme
  stages: Vector
  system: StageSystem
  rough: boolean
  spectra: Slope[]
}

/** The start less the nodes' polynomial, and whether that is more in a state than a smooth path would leave. */
function missOf(scheme: BlockScheme, stages: Vector): { miss: Vector; smooth: Vector; isLive: (k: number) => boolean } {
  const { nodes } = scheme
  const size = stages.length / nodes.length
  const miss = combine(lagrange(nodes, 0), stages, size).map((value) => -value)
  const [highest, next] = [1, 2].map((back) => combine(scheme.legendreWeights(nodes.length - back), stages, size))
  const smooth = highest.map((value, k) => SMOOTH_MISS * (Math.abs(value) + Math.abs(next[k])))
  return { miss, smooth, isLive: (k) => Math.abs(miss[k]) > smooth[k] }
}

/** Whether a block would damp a transient that has not yet faded. */
export function isTooLively({ x, before }: Origin, scheme: BlockScheme, stages: Vector, { allowed }: Gauge): boolean {
  const { miss, isLive } = missOf(scheme, stages)
  return x.some((_, k) => isLive(k) && Math.abs(miss[k]) > Math.max(allowed[k], FADED * before.travel[k]))
}

/**
 * Both schemes damp what they cannot follow, so their difference does not see a transient at the start. It shows as the
 * distance d from the start to the nodes' polynomial X̂. Returns what it may do, or null if it is too large to say.
 */
export function transientOf(
  origin: Origin,
  solution: Solution,
  { gauge, left }: BlockPlan,
): Pick<Errors, 'doubts' | 'ringing'> | null {
  const { scheme, stages, system, rough } = solution
  const { count, nodes } = scheme
  const { x, before, slope } = origin
  const { miss, smooth, isLive } = missOf(scheme, stages)
  if (isTooLively(origin, scheme, stages, gauge)) return null

  // What D was in the step before, less what the polynomial and the tangent make of it: the transient's square, or a kink.
  const offset = difference(difference(before.start, x), combine(lagrange(nodes, -1 / count), stages, x.length))
  const bend = difference(before.gain, slope.times(offset))
  addScaled(bend, -1 / count, combine(lagrangeSlopes(nodes, -0.5 / count), stages, x.length))
  const damped = solution.spectra.flatMap(({ spectrum }) => unfollowed(spectrum, count))
  const lifetime = Math.max(
    1,
    maxOf(damped, (value) => 1 / Math.max(1 / left, -growthOf(value))),
  )
  // Where D differs by more than a smooth path explains, it may have changed anywhere before the first node.
  const ofTransient = x.some((_, k) => isLive(k)) ? lifetime / count : 0
  const source = bend.map((value, k) => {
    const hasChanged = rough || Math.abs(value) * nodes[0] * count > smooth[k]
    return value * Math.max(hasChanged ? nodes[0] : 0, ofTransient)
  })
  const doubts = source.some((value) => value !== 0) ? [system.respond(nodes.map(() => source))] : []

  const slowest = damped.filter(rotates).sort((a, b) => growthOf(b) - growthOf(a))[0]
  const growth = slowest ? Math.min(0, growthOf(slowest) + origin.spuriousDamping) : -Infinity
  if (Math.exp(growth * left) < DEAD) return { doubts, ringing: null }
  // D′/|μ − 1| keeps the size of that mode, turns it a little, and all but removes the slow ones.
  const turned = slope.times(miss).map((value) => value / modulus(slowest))
  const amplitude = slope.times(turned).map((value, k) => Math.abs(value) / modulus(slowest) + Math.abs(turned[k]))
  const surviving = Math.exp(growth * left)
  if (amplitude.some((size, k) => size * surviving > gauge.allowed[k])) return null
  return {
    doubts,
    ringing: {
      amplitude,
      reach: 1 / modulus(slowest),
      growth: growth / before.tapes.length,
    },
  }
}
