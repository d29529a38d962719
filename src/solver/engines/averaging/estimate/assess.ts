import { dot, EPSILON, maxOf, raisePeaks, relativeSize, sumOf, type Vector, zeros } from '../../../algebra/vector.ts'
import type { Averaged } from '../macro/averaged.ts'
import type { Path } from '../macro/path.ts'
import { at } from '../../../trouble.ts'
import type { Budget, Estimate, Weights } from '../../../types.ts'
import { type Approach, approachOf } from './approach.ts'
import {
  displacement,
  driftIn,
  type FirstOrder,
  firstOrder,
  largestPeaks,
  rateChange,
  type Ratio,
  remainder,
  separationRatio,
} from './averaging.ts'
import { Terminal } from './goal.ts'
import { Layer, type LayerEstimate, orbitInDoubt } from './layer.ts'
import { type Indicator, localIndicator } from './local.ts'
import { lateCrossingRemainder, slowSwitchRemainder } from './near-switches.ts'
import { patchIndicators } from './patch.ts'
import {
  fineOrbit,
  integrate,
  samplePath,
  solveAdjoint,
  solveErrors,
  type StateErrors,
  type WeightedStep,
} from './samples.ts'
import { CurvatureProbe } from './second-order.ts'
import { LARGEST_RATIO } from './separation.ts'
import { checkStabilityBetween } from './stability.ts'

/** All that the estimator says of one discrete solution. */
export interface Assessment {
  value: number
  estimate: Estimate
  budget: Budget
  steps: WeightedStep[]
  indicators: Indicator[]
  /** Each step's share of the averaging estimate. */
  averaging: number[]
  terminal: Terminal
  ratio: Ratio
  /** The largest relative error of a slow state. The estimate is linear in the errors, so it needs them small. */
  stateError: number
  /** The errors of the final slow states: of discretisation, and of averaging without the ripple. */
  finalErrors: Vector[]
}

/** Estimates the errors of one level after another. It keeps the layer's transient, which they share. */
export class Estimator {
  private readonly averaged: Averaged
  private readonly weights: Weights
  private readonly target: (value: number) => number
  private readonly probe: CurvatureProbe
  /** By the lineage of their step. */
  private readonly curvatures = new WeakMap<object, number>()
  private layer: Layer | null = null

  constructor(averaged: Averaged, weights: Weights, target: (value: number) => number) {
    this.averaged = averaged
    this.weights = weights
    this.target = target
    this.probe = new CurvatureProbe(averaged)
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

    const sizes = firstOrder(steps)
    const layer = this.layerOf(steps, sizes, this.target(value))
    const layerEffect = dot(steps[0].adjointAtStart, layer.shift)
    const errors = solveErrors(averaged, steps, layer)
    const ratio = separationRatio(averaged, steps, errors)
    if (layer.ambiguous) throw orbitInDoubt().when(0)
    const averaging = steps.map(driftIn)
    const drift = sumOf(averaging, (share) => share)
    const [macro, micro] = [sumOf(indicators, (step) => step.macro), sumOf(indicators, (step) => step.micro)]
    const smooth = value + macro + micro + layerEffect + drift
    const ripple = terminal.withRipple(smooth) - smooth
    averaging[0] += layerEffect
    averaging[averaging.length - 1] += ripple

    const [finalError, finalShift] = [errors.discretisation, errors.averaging].map((all) => all.at(-1)!.at(-1)!)
    // Patch weights are the paper's, but are not reliable: the bar is the local one, plus the distance between the two.
    const doubt = Math.abs(macro + micro - sumOf(local, (step) => step.macro + step.micro))
    const budget = {
      macro: sumOf(local, (step) => step.macroBound) + 2 * terminal.curvature([finalError], false) + doubt,
      micro: sumOf(local, (step) => step.microBound),
      averaging:
        this.remainderOf(steps, sizes, layer, errors, ratio) +
        slowSwitchRemainder(averaged, steps) +
        lateCrossingRemainder(averaged, steps) +
        2 * terminal.curvature([finalShift], true) +
        terminal.rippleError,
      rounding: sumOf(local, (step) => step.rounding) + 4 * EPSILON * Math.abs(value) + Number.MIN_VALUE,
    }
    widenForCrossing(budget, terminal, smooth)
    const doubtful = terminal.timed ? approachOf(averaged, steps, errors, layer.reach).doubt : null
    if (doubtful !== null) budget.averaging += Math.abs(smooth + ripple - doubtful)
    const estimate = {
      macro,
      micro,
      microAdjoint: sumOf(indicators, (step) => step.microAdjoint),
      averaging: layerEffect + drift + ripple,
      layer: layerEffect,
      drift,
      ripple,
      total: macro + micro + layerEffect + drift + ripple,
      absolute: sumOf(indicators, (step) => Math.abs(step.macro) + Math.abs(step.micro)),
    }
    return {
      value,
      estimate,
      budget,
      steps,
      indicators,
      averaging,
      terminal,
      ratio,
      stateError: stateError(steps, errors),
      finalErrors: [finalError, finalShift],
    }
  }

  /** For a path that ends before its `time` goal is reached. */
  approach(path: Path): Approach {
    const { averaged } = this
    const steps = samplePath(averaged, path, false)
    const { value, gradient } = averaged.switches.evaluate(averaged.problem.goal, path.nodes.at(-1)!.y)
    solveAdjoint(averaged, steps, gradient)
    const sizes = firstOrder(steps)
    const layer = this.layerOf(steps, sizes, 0.1 * Math.abs(value))
    const errors = solveErrors(averaged, steps, layer)
    const { gap, doubt } = approachOf(averaged, steps, errors, layer.reach)
    const ratio = separationRatio(averaged, steps, errors)
    const unsure =
      layer.ambiguous || ratio.value > LARGEST_RATIO || this.remainderOf(steps, sizes, layer, errors, ratio) >= gap
    return { gap, doubt: doubt ?? (unsure ? ratio.time : null) }
  }

  private remainderOf(
    steps: WeightedStep[],
    sizes: FirstOrder,
    layer: LayerEstimate,
    errors: StateErrors,
    ratio: Ratio,
  ): number {
    const layerEffect = dot(steps[0].adjointAtStart, layer.shift)
    return remainder(ratio.value, sizes, {
      layer,
      layerEffect,
      rateChange: rateChange(steps, errors),
      curvature: this.curvatureOf(steps, errors, ratio.value),
    })
  }

  private curvatureOf(steps: WeightedStep[], errors: StateErrors, ratio: number): number {
    return sumOf(steps, (weighted, n) => {
      const { lineage } = weighted.step
      if (!this.curvatures.has(lineage))
        this.curvatures.set(lineage, this.probe.measure(weighted, displacement(errors, n, ratio)))
      return this.curvatures.get(lineage)!
    })
  }

  /** The layer need only be as accurate as the target, or as the remainder that it is added to. */
  private layerOf(steps: WeightedStep[], sizes: FirstOrder, target: number): LayerEstimate {
    const { averaged } = this
    const { model, slow, fast, period } = averaged.problem
    const none = zeros(slow.rates.length)
    if (model.startOnOrbit || fast.rates.length === 0)
      return { shift: none, reach: none, gross: 0, error: 0, ambiguous: false }
    const [{ step, samples, adjointAtStart }] = steps
    const { mean } = samples[0]
    const { value: ratio, relaxation } = separationRatio(averaged, steps, null)
    if (!this.layer) {
      const allowed = Math.max(0.01 * target, ratio * sizes.net) / sizes.activity || 0
      const accuracy = (0.03 * allowed * steps.at(-1)!.step.end * period) / relaxation ** 2
      const { scale } = averaged.begin()
      const sizesOnOrbit = averaged.scaleOf(mean)
      this.layer = new Layer(
        averaged,
        mean.y,
        fast.startValues,
        scale.map((size, k) => Math.max(size, sizesOnOrbit[k])),
        accuracy,
      )
    }
    const orbit = fineOrbit(averaged, step, 0, mean.y, mean)
    return this.layer.estimate(
      orbit,
      adjointAtStart,
      (gross) => Math.max(0.02 * target, 0.3 * ratio * (sizes.net + gross)),
      largestPeaks(steps),
    )
  }
}

/** The ripple can stretch an error in a first crossing. Averaging answers for what its own part becomes. */
function widenForCrossing(budget: Budget, terminal: Terminal, smooth: number): void {
  const fixed = budget.averaging + budget.rounding
  const refinable = budget.macro + budget.micro
  const [least, whole] = [fixed, fixed + refinable].map((error) => terminal.spread(smooth, error))
  if (!terminal.timed) return
  const stretch = refinable > 0 ? Math.max(1, (whole - least) / refinable) : 1
  budget.averaging += least - fixed
  budget.macro *= stretch
  budget.micro *= stretch
}

function stateError(steps: WeightedStep[], errors: StateErrors): number {
  const sizes: Vector = zeros(steps[0].adjointAtEnd.length)
  for (const { samples } of steps) for (const { mean } of samples) raisePeaks(sizes, mean.y)
  sizes.forEach((size, k) => {
    const travel = sumOf(steps, (step) => integrate(step, (j) => step.samples[j].mean.activity[k]))
    sizes[k] = Math.max(size, 0.01 * travel) || Infinity
  })
  return maxOf(errors.discretisation, (atSamples) => relativeSize(atSamples.at(-1)!, sizes))
}
