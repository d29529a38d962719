import { difference, dot, grossDot, sumOf } from '../../../algebra/vector.ts'
import type { Averaged } from '../macro/averaged.ts'
import { Trouble, trying } from '../../../trouble.ts'
import { Layer } from './layer.ts'
import { eventAfter, fineOrbit, type Sample, type WeightedStep } from './samples.ts'
import { relaxationTime } from './separation.ts'

const MARGIN = 3
/** In relaxation times. */
const LONG_STEP = 100

/**
 * What switches on the slow states add to the averaging remainder. The true states carry a ripple, so near a switch
 * they cross it at other times than the averaged ones, perhaps many times, and at a phase that is not known.
 */
export function slowSwitchRemainder(averaged: Averaged, steps: WeightedStep[]): number {
  const { problem, switches } = averaged
  if (switches.set.indices.every((index) => index === problem.goalSwitch)) return 0
  const near = sumOf(steps, (weighted) => sumOf(weighted.samples, (_, j) => whileNear(averaged, weighted, j)))
  return MARGIN * (near + sumOf(steps, (_, n) => atEvent(averaged, steps, n)))
}

/**
 * A fast state with no ripple can carry the whole orbit across a switch at once, and F then jumps. The true state lags
 * and crosses later. Over a long step the macro bound covers that.
 */
export function lateCrossingRemainder({ problem }: Averaged, steps: WeightedStep[]): number {
  return sumOf(steps, ({ step, samples, weights }) => {
    const relaxation = relaxationTime(samples[0].multiplier, problem.period)
    if (step.length > LONG_STEP * relaxation) return 0
    return sumOf(samples.slice(1), ({ signature, mean }, j) =>
      signature === samples[j].signature
        ? 0
        : MARGIN * relaxation * grossDot(weights[j], difference(mean.rate, samples[j].mean.rate)),
    )
  })
}

/** The change in Z·F that the other side of a switch would make, for as long as the ripple can reach it. */
function whileNear(averaged: Averaged, { step, scheme, samples, weights }: WeightedStep, j: number): number {
  const { problem, switches, averager } = averaged
  const { mean, drift } = samples[j]
  return sumOf(switches.set.indices, (index, k) => {
    if (index === problem.goalSwitch) return 0
    switches.set.adopt(step.modes)
    const { value, gradient } = switches.evaluate(problem.switches[index].argument, mean.y)
    const reach = grossDot(gradient, drift.ripple)
    const direction = [-1, 1].find((side) => side * (switches.set.bound(k, side) - value) < reach)
    if (direction === undefined || reach === 0) return 0
    const duration = Math.min(step.length * scheme.weights[j], reach / Math.abs(dot(gradient, mean.rate)))
    switches.set.flip(k, direction)
    const other = trying(() => averager.orbitFrom(mean.y, step.resolution, mean.start))
    switches.set.adopt(step.modes)
    if (other instanceof Trouble) return duration * grossDot(weights[j], mean.activity)
    // Ripple and switching are correlated, so rates that differ within the period count even if their means agree.
    const changes = [difference(other.mean, mean.rate), difference(other.activity, mean.activity)]
    return duration * Math.max(...changes.map((change) => grossDot(weights[j], change)))
  })
}

/** After an event the ripple is another, and the fast states settle anew. */
function atEvent(averaged: Averaged, steps: WeightedStep[], n: number): number {
  const event = eventAfter(averaged, steps, n)
  if (!event) return 0
  const { step, samples, adjointAtStart: adjoint } = steps[n + 1]
  const before: Sample = steps[n].samples.at(-1)!
  const after = samples[0]
  const [ripple, otherRipple] = [before.drift.ripple, after.drift.ripple]
  const shifted = grossDot(adjoint, event.rateJump) * grossDot(event.delay, ripple)
  const orbit = fineOrbit(averaged, step, 0, after.mean.y, after.mean)
  const scale = averaged.scaleOf(after.mean).map((size, k) => Math.max(size, before.mean.peaks[k] ?? 0))
  const layer = new Layer(averaged, after.mean.y, before.mean.start, scale, 1e-9)
  const activity = grossDot(adjoint, after.mean.activity) * averaged.problem.period
  const { gross, error } = layer.estimate(orbit, adjoint, (size) => 0.1 * size + 1e-7 * activity)
  // Equations that meet at the switch leave all of these as they were.
  const jump = Math.max(
    ...[
      [ripple, otherRipple],
      [before.mean.activity, after.mean.activity],
      [before.mean.peaks, after.mean.peaks],
      [before.mean.start, after.mean.start, after.mean.peaks],
    ].flatMap(([a, b, size = b]) =>
      Array.from(a, (value, k) => Math.abs(value - b[k]) / (Math.abs(value) + size[k]) || 0),
    ),
  )
  const ripples = grossDot(adjoint, ripple) + grossDot(adjoint, otherRipple)
  return shifted + gross + error + Math.min(1, 10 * jump) * ripples
}
