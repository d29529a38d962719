import { dot, type Vector } from '../../../algebra/vector.ts'
import type { Chain } from '../../../flow/orbit/chain.ts'
import { lagrange, legendre } from '../../../flow/stepping/polynomials.ts'
import { slopeWeights, type Tableau } from '../../../flow/stepping/tableau.ts'

/** A mismatch this many times the polynomials' last coefficients is no error of interpolation. */
const SUSPICIOUS = 3
/** A step holds a front if its coefficients fall by less than this, and are this many times its neighbour's. */
const NO_DECAY = 0.35
const ISOLATED = 100

/** Rules that give, from values at the stages: their polynomial at both ends, and its last two Legendre coefficients. */
interface Rules {
  /** For values of f. */
  ofValues: number[][]
  /** For h·g, from the X_i − x. */
  ofGains: number[][]
}

const rules = new Map<Tableau, Rules>()

function rulesOf(tableau: Tableau): Rules {
  if (!rules.has(tableau)) {
    const { nodes, weights, stages } = tableau
    const coefficient = (n: number): number[] => nodes.map((c, i) => (2 * n + 1) * weights[i] * legendre(n, c))
    const ofValues = [lagrange(nodes, 0), lagrange(nodes, 1), coefficient(stages - 1), coefficient(stages - 2)]
    const slopes = nodes.map((c) => slopeWeights(tableau, c))
    const ofGains = ofValues.map((rule) =>
      nodes.map((_, j) => rule.reduce((sum, share, i) => sum + share * slopes[i][j], 0)),
    )
    rules.set(tableau, { ofValues, ofGains })
  }
  return rules.get(tableau)!
}

/**
 * A bound on what lies unseen round the node after step n. No Gauss point is near a node, so a steep front there
 * escapes a step and its halves alike. It shows as a jump between the two sides' polynomials for λ·g + weights·f/P.
 */
export function hiddenAtSeam(chain: Chain, n: number, adjoint: Vector, weights: Vector): number {
  const { tableau, steps, stepCount, coupling, system } = chain
  const next = (n + 1) % stepCount
  if (next === 0 ? chain.hasEventAtEnds() : steps[n].modes !== steps[next].modes) return 0
  const { ofValues, ofGains } = rulesOf(tableau)
  let jump = 0
  let undecayed = 0
  let roughness = 0
  let smoother = Infinity
  for (let side = 0; side < 2; side++) {
    const { step, coupled } = steps[side === 0 ? n : next]
    const base = dot(adjoint, step.start)
    let edge = 0
    let last = 0
    let lastButOne = 0
    for (let i = 0; i < tableau.stages; i++) {
      const value = dot(weights, coupled, i * coupling.kernel.size) / system.problem.period
      const gain = (dot(adjoint, step.stages, i * system.size) - base) / step.h
      edge += ofValues[1 - side][i] * value + ofGains[1 - side][i] * gain
      last += ofValues[2][i] * value + ofGains[2][i] * gain
      lastButOne += ofValues[3][i] * value + ofGains[3][i] * gain
    }
    jump = edge - jump
    const own = Math.abs(last) + 0.2 * Math.abs(lastButOne)
    roughness += own
    smoother = Math.min(smoother, own)
    if (Math.abs(last) > NO_DECAY * Math.abs(lastButOne)) undecayed = Math.max(undecayed, own)
  }
  const blind = tableau.nodes[0] * Math.max(steps[n].step.h, steps[next].step.h)
  if (Math.abs(jump) > SUSPICIOUS * roughness) return Math.abs(jump) * blind
  // A front inside one half of a cell: halving has gained little there, and may have changed nothing by luck.
  return n % 2 === 0 && undecayed > ISOLATED * smoother ? undecayed * blind : 0
}
