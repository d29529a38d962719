import { dot, sumOf, type Vector, zeros } from '../../../algebra/vector.ts'
import { at } from '../../../trouble.ts'
import type { Estimate, Weights } from '../../../types.ts'
import type { Averaged } from '../averaged.ts'
import type { Path } from '../macro/path.ts'
import { driftIn, firstOrder, type Ratio, separationRatio } from './averaging.ts'
import { Terminal } from './goal.ts'
import { Layer } from './layer.ts'
import { type Indicator, localIndicator } from './local.ts'
import { patchIndicators } from './patch.ts'
import { fineOrbit, samplePath, solveAdjoint, type WeightedStep } from './samples.ts'
import { checkStabilityBetween } from './stability.ts'

/** All that the estimator says of one discrete solution. */
export interface Assessment {
  value: number
  estimate: Estimate
  steps: WeightedStep[]
  indicators: Indicator[]
  /** Each step's share of the averaging estimate. */
  averaging: number[]
  ratio: Ratio
}

/**
 * The paper's estimate J(y) − J(Y_K,k) ≈ η_EG + η_EF + η_EF′, eq. (4.1), and the first-order error of averaging, for
 * one level after another. It keeps the layer's transient, which they share.
 */
export class Estimator {
  private readonly averaged: Averaged
  private readonly weights: Weights
  private readonly target: (value: number) => number
  private layer: Layer | null = null

  constructor(averaged: Averaged, weights: Weights, target: (value: number) => number) {
    this.averaged = averaged
    this.weights = weights
    this.target = target
  }

  assess(path: Path, plotted: boolean): Assessment {
    const { averaged } = this
    const steps = samplePath(averaged, path, plotted)
    checkStabilityBetween(averaged, steps)
    const terminal = at(path.nodes.at(-1)!.time, () => new Terminal(averaged, steps.at(-1)!))
    const { value } = terminal
    solveAdjoint(averaged, steps, terminal.adjoint)
    const local = steps.map((step) => localIndicator(averaged, step))
    const indicators = this.weights === 'patch' ? patchIndicators(averaged, steps, local, terminal.adjoint) : local

    const ratio = separationRatio(averaged, steps)
    const layer = dot(steps[0].adjointAtStart, this.layerOf(steps, ratio, this.target(value)))
    const averaging = steps.map(driftIn)
    const drift = sumOf(averaging, (share) => share)
    const [macro, micro] = [sumOf(indicators, (step) => step.macro), sumOf(indicators, (step) => step.micro)]
    const smooth = value + macro + micro + layer + drift
    const ripple = terminal.withRipple(smooth) - smooth
    averaging[0] += layer
    averaging[averaging.length - 1] += ripple
    const estimate = {
      macro,
      micro,
      microAdjoint: sumOf(indicators, (step) => step.microAdjoint),
      averaging: layer + drift + ripple,
      layer,
      drift,
      ripple,
      total: macro + micro + layer + drift + ripple,
      absolute: sumOf(indicators, (step) => Math.abs(step.macro) + Math.abs(step.micro)),
    }
    return { value, estimate, steps, indicators, averaging, ratio }
  }

  /** Δ need only be as accurate as the target, or as the second-order terms that are left out anyway. */
  private layerOf(steps: WeightedStep[], { value: ratio, relaxation }: Ratio, target: number): Vector {
    const { averaged } = this
    const { model, slow, fast, period } = averaged.problem
    if (model.startOnOrbit || fast.rates.length === 0) return zeros(slow.rates.length)
    const [{ step, samples, adjointAtStart }] = steps
    const { mean } = samples[0]
    const sizes = firstOrder(steps)
    if (!this.layer) {
      const allowed = Math.max(0.01 * target, ratio * sizes.net) / sizes.activity || 0
      const accuracy = (0.03 * allowed * steps.at(-1)!.step.end * period) / relaxation ** 2
      const onOrbit = averaged.scaleOf(mean)
      const scale = averaged.begin().scale.map((size, k) => Math.max(size, onOrbit[k]))
      this.layer = new Layer(averaged, mean.y, fast.startValues, scale, accuracy)
    }
    const orbit = fineOrbit(averaged, step, 0, mean.y, mean)
    return this.layer.shift(orbit, adjointAtStart, (absolute) =>
      Math.max(0.02 * target, 0.3 * ratio * (sizes.net + absolute)),
    )
  }
}
