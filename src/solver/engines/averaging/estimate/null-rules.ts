import { addScaled, dot, type Vector } from '../../../algebra/vector.ts'
import { legendre } from '../../../flow/stepping/polynomials.ts'
import type { Tableau } from '../../../flow/stepping/tableau.ts'

const RULES = 3

const known = new Map<Tableau, Vector[]>()

/**
 * Weights at the estimator's points that measure the highest polynomial parts of a residual which vanishes at the
 * solver's points. They are as large as the estimator's own weights. For a smooth residual they give less than its
 * integral; for a rough one they give as much, and will hardly all vanish by chance.
 */
export function nullRules(own: Tableau, estimator: Tableau): Vector[] {
  if (!known.has(own)) {
    const points = Float64Array.from(new Set([...estimator.nodes, ...own.nodes]))
    const basis: Vector[] = []
    for (let degree = 0; degree < points.length; degree++) {
      const vector = points.map((x) => legendre(degree, x))
      for (const earlier of [...basis, ...basis]) addScaled(vector, -dot(vector, earlier), earlier)
      const length = Math.sqrt(dot(vector, vector))
      basis.push(vector.map((value) => value / length))
    }
    const size = Math.sqrt(dot(estimator.weights, estimator.weights))
    known.set(
      own,
      basis.slice(-RULES).map((rule) => rule.slice(0, estimator.stages).map((value) => size * value)),
    )
  }
  return known.get(own)!
}
