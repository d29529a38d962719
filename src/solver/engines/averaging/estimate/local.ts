import {
  addScaled,
  difference,
  dot,
  EPSILON,
  grossDot,
  maxOf,
  sumOf,
  type Vector,
  zeros,
} from '../../../algebra/vector.ts'
import type { Averaged } from '../macro/averaged.ts'
import { LEAST_FINE_DEGREE } from '../../../flow/orbit/averager.ts'
import { lagrange, legendre } from '../../../flow/stepping/polynomials.ts'
import { type CellError, type MicroError, microErrorAt } from './micro-error.ts'
import { nullRules } from './null-rules.ts'
import { integrate, type WeightedStep } from './samples.ts'
import { relaxationTime } from './separation.ts'

/** The result is corrected by the estimate; the bar allows for the estimate being wrong by this many times its size. */
const SAFETY = 2
/** The errors of micro steps cancel round the period, but no more than this is trusted: the rest could be luck. */
const UNCANCELLED = { sameDegree: 0.1, higherDegree: 0.02 }
const ROUGH_MARGIN = 4
const ROUNDING = 16 * EPSILON
/** A twin step's split of its error over the micro steps is kept while its weights change by less than this. */
const SAME_WEIGHT = 0.01

/** By the lineage of their step. */
const knownMicro = new WeakMap<object, MicroError[]>()

/** One macro step's part in the error of the goal. */
export interface Indicator {
  /** Signed: η_EG, η_EF + η_EF′, and η_EF′ alone. */
  macro: number
  micro: number
  microAdjoint: number
  /** Its share of the error bar. */
  macroBound: number
  microBound: number
  rounding: number
  /** Whether F is smooth over the step, so that splitting it pays at the full order. */
  smooth: boolean
  cells: CellError[]
  microNodes: number[]
}

/**
 * The dual-weighted residual ∫Z·(F(Y) − Y′) of one step, with weights and orbits of higher order than the solver's.
 * The micro part is what F − F_k at the solver's own points contributes; the macro part is the rest.
 */
export function localIndicator(averaged: Averaged, weighted: WeightedStep): Indicator {
  const { step, scheme, weights, samples } = weighted
  const { system } = averaged.averager
  const size = system.outputCount
  const bases = scheme.nodes.map((fraction) => lagrange(step.tableau.nodes, fraction))
  const macroResiduals = weighted.residuals.map((residual) => residual.slice())
  const indicator = { micro: 0, microAdjoint: 0, microBound: 0, rounding: 0 }
  const known = knownMicro.get(step.lineage) ?? []
  const micro = step.tableau.nodes.map((_, i) => {
    const weight = zeros(size)
    bases.forEach((basis, j) => addScaled(weight, step.length * scheme.weights[j] * basis[i], weights[j]))
    const { activity } = step.means[i]
    const same =
      known[i] && grossDot(difference(weight, known[i].weight), activity) <= SAME_WEIGHT * grossDot(weight, activity)
    const point = same ? known[i] : microErrorAt(averaged, step, i, weight)
    bases.forEach((basis, j) => addScaled(macroResiduals[j], -basis[i], point.missed))
    const uncancelled = step.resolution.degree < LEAST_FINE_DEGREE ? UNCANCELLED.higherDegree : UNCANCELLED.sameDegree
    const error = dot(weight, point.missed)
    indicator.micro += error
    indicator.microBound += SAFETY * Math.abs(error) + uncancelled * sumOf(point.cells, (cell) => cell.error)
    indicator.rounding += point.rounding
    return point
  })
  knownMicro.set(step.lineage, micro)
  // Errors in the orbit's periodicity are amplified by the number of periods that it takes to settle.
  const tolerance = ROUNDING + (system.linear ? 0 : system.tolerance)
  const settling = (j: number): number =>
    relaxationTime(samples[j].multiplier, system.problem.period) / system.problem.period
  indicator.rounding +=
    integrate(weighted, (j) => tolerance * settling(j) * grossDot(weights[j], samples[j].drift.magnitude)) +
    EPSILON * grossDot(weighted.adjointAtEnd, samples.at(-1)!.mean.y)
  const smooth = [...samples, ...micro].every(({ signature }) => signature === samples[0].signature)
  const cells = micro.flatMap((point) => point.cells)
  return {
    ...indicator,
    ...macroPart(weighted, macroResiduals, smooth),
    smooth,
    cells,
    microNodes: micro[micro.length >> 1].nodes,
  }
}

function macroPart(
  weighted: WeightedStep,
  residuals: Vector[],
  smooth: boolean,
): { macro: number; macroBound: number } {
  const { step, scheme, weights, samples } = weighted
  const terms = residuals.map((residual, j) => dot(weights[j], residual))
  const macro = integrate(weighted, (j) => terms[j])
  const gross = integrate(weighted, (j) => Math.abs(terms[j]))
  // The residual's integral can vanish by luck. Its first moment, one order lower, does not vanish with it.
  const moment = Math.abs(integrate(weighted, (j) => terms[j] * legendre(1, scheme.nodes[j])))
  const { degree } = step.resolution
  const middle = degree > 1 ? samples[scheme.stages >> 1].mean.rate : zeros(residuals[0].length)
  const variation = integrate(weighted, (j) => Math.abs(dot(weights[j], difference(samples[j].mean.rate, middle))))
  const decay = gross < variation ? (gross / variation) ** (1 / Math.max(1, degree - 1)) : 1
  const rules = degree > 1 ? nullRules(step.tableau, scheme) : []
  const rough = step.length * maxOf(rules, (rule) => Math.abs(sumOf(terms, (term, j) => rule[j] * term)))
  // Across a kink nothing cancels, and the estimator's own quadrature is no better than the solver's.
  const bound = Math.max(Math.abs(macro), decay * moment, ROUGH_MARGIN * rough, smooth ? 0 : SAFETY * gross)
  // The drift is integrated on these points too: its highest Legendre coefficient says how well.
  const last = scheme.stages - 1
  const drift = integrate(weighted, (j) => dot(weights[j], samples[j].drift.rate) * legendre(last, scheme.nodes[j]))
  return { macro, macroBound: SAFETY * bound + (smooth ? 0.1 : 1) * Math.abs(drift) }
}
