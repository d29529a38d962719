import type { Complex } from '../../../algebra/eigen.ts'
import { addScaled, difference, dot, type Vector, zeros } from '../../../algebra/vector.ts'
import type { Averaged } from '../averaged.ts'
import { LinearStep } from '../macro/linear.ts'
import type { MacroStep } from '../macro/step.ts'
import type { Path } from '../macro/path.ts'
import { type Mean, shifted } from '../../../flow/orbit/averager.ts'
import type { Orbit } from '../../../flow/orbit/orbit.ts'
import { OrbitAlbum } from '../../../flow/orbit/record.ts'
import { type Drift, driftOf } from './ripple.ts'
import type { Tableau } from '../../../flow/stepping/tableau.ts'
import { at } from '../../../trouble.ts'
import type { OrbitRecord } from '../../../types.ts'

/** The averaged equations at one point of the discrete solution, from a finer orbit than the solver's. */
export interface Sample {
  time: number
  mean: Mean
  drift: Drift
  /** The largest modulus, and all that are known. */
  multiplier: number
  multipliers: Complex[]
  /** At some samples, if orbits are to be plotted. */
  orbit: OrbitRecord | null
}

/** A macro step with what the estimator knows of it. Lists are by sample. */
export interface WeightedStep {
  step: MacroStep
  scheme: Tableau
  samples: Sample[]
  /** F(Y) − Y′ */
  residuals: Vector[]
  /** The adjoint Z, as the weights of the residuals, and at both ends. */
  weights: Vector[]
  adjointAtStart: Vector
  adjointAtEnd: Vector
}

/** The estimator's orbit at a point of a step. Leaves the slow switches in that step's modes. */
export function fineOrbit(
  { averager, switches }: Averaged,
  step: MacroStep,
  fraction: number,
  y: Vector,
  anchor: Mean,
): Orbit {
  switches.set.adopt(step.modes)
  return at(step.start + fraction * step.length, () => averager.follow(y, { ...step.resolution, fine: true }, anchor))
}

/** By the identity of their step. */
const knownSamples = new WeakMap<object, Sample[]>()

/** Samples every step. With `plotted`, samples spread over the path keep their orbit. */
export function samplePath(averaged: Averaged, path: Path, plotted: boolean): WeightedStep[] {
  const album = plotted ? new OrbitAlbum(path.nodes.at(-1)!.time) : null
  const { averager, problem } = averaged
  let shared: Sample | null = null
  return path.steps.map((step, n) => {
    const scheme = step.estimatorScheme
    const samples = scheme.nodes.map((fraction, j): Sample => {
      if (fraction === 0 && shared) return shared
      const node = fraction === 0 ? step.from : fraction === 1 ? path.nodes[n] : null
      const time = node?.time ?? step.start + fraction * step.length
      const y = node?.y ?? step.at(fraction)
      const known = knownSamples.get(step.identity)?.[j]
      if (known) return { ...known, mean: shifted(known.mean, y) }
      const anchor = node?.mean ?? step.nearestMean(fraction)
      const orbit = fineOrbit(averaged, step, fraction, y, anchor)
      const multiplier = at(time, () => orbit.checkStability())
      const record = album?.offer(orbit, time) ?? null
      const mean = averager.meanOf(orbit, y, anchor)
      return {
        time,
        mean,
        drift: driftOf(orbit, mean.tangent),
        multiplier,
        multipliers: orbit.multipliers(),
        orbit: record,
      }
    })
    knownSamples.set(step.identity, samples)
    // An event may have come between two steps, even one that took no time.
    const next = path.steps[n + 1]
    shared = next?.from === path.nodes[n] ? samples.at(-1)! : null
    averager.system.meter.progress.fraction = 0.5 + (0.3 * step.end) / problem.horizon
    const residuals = samples.map(({ mean }, j) => difference(mean.rate, step.slopeAt(scheme.nodes[j])))
    return { step, scheme, samples, residuals, weights: [], adjointAtStart: zeros(0), adjointAtEnd: zeros(0) }
  })
}

function linearStep({ step, scheme, samples }: WeightedStep): LinearStep {
  const jacobians = samples.map(({ mean }) => mean.tangent.jacobian)
  return new LinearStep(scheme, step.length, jacobians, step.scale())
}

/** A slow switch's event, linearised: an error e moves it by delay·e, and so gains rateJump times that. */
export interface SlowEvent {
  /** −∇σ/σ̇ */
  delay: Vector
  /** σ̇ */
  speed: number
  /** F⁻ − F⁺ */
  rateJump: Vector
}

export function eventAfter({ problem, switches }: Averaged, steps: WeightedStep[], n: number): SlowEvent | null {
  const { step, samples } = steps[n]
  if (step.event < 0 || n === steps.length - 1) return null
  const before = samples.at(-1)!.mean
  switches.set.adopt(step.modes)
  const { gradient } = switches.evaluate(problem.switches[step.event].argument, before.y)
  const speed = dot(gradient, before.rate)
  const delay = gradient.map((part) => (speed === 0 ? 0 : -part / speed))
  return { delay, speed, rateJump: difference(before.rate, steps[n + 1].samples[0].mean.rate) }
}

/** Solves Z′ = −F′ᵀ·Z backwards from Z(T), eq. (4.11), with the estimator's scheme. */
export function solveAdjoint(averaged: Averaged, steps: WeightedStep[], terminal: Vector): void {
  let adjoint = terminal
  for (let n = steps.length - 1; n >= 0; n--) {
    const event = eventAfter(averaged, steps, n)
    if (event) {
      adjoint = adjoint.slice()
      addScaled(adjoint, dot(adjoint, event.rateJump), event.delay)
    }
    const { start, weights } = linearStep(steps[n]).backward(adjoint)
    Object.assign(steps[n], { weights, adjointAtStart: start, adjointAtEnd: adjoint })
    adjoint = start
  }
}

/** K·Σ b_j·term(j): the integral over a step. */
export function integrate({ step, scheme }: WeightedStep, term: (j: number) => number): number {
  let sum = 0
  for (let j = 0; j < scheme.stages; j++) sum += scheme.weights[j] * term(j)
  return step.length * sum
}
