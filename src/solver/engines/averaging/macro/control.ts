import { DenseLu } from '../../../algebra/dense.ts'
import { eigenvalues } from '../../../algebra/eigen.ts'
import { difference, maxOf, relativeSize, type Vector, zeros } from '../../../algebra/vector.ts'
import type { MacroNode, MacroStep } from './step.ts'

/** The logarithm of the most that an error may grow in one step. */
const LARGEST_GROWTH = 5

/** Judges macro steps as they are taken, by the defect F(Y) − Y′ at their ends. It makes the first mesh. */
export class DefectControl {
  private readonly tolerance: number
  private readonly origin: Vector
  /** The least size that each state's defect is compared with. */
  private readonly floor: Vector

  constructor(tolerance: number, origin: Vector) {
    this.tolerance = tolerance
    this.origin = origin
    this.floor = zeros(origin.length)
  }

  /** The step's error over the tolerance. It behaves as K to the power of the degree. */
  error(step: MacroStep, to: MacroNode): number {
    const { floor } = this
    const scale = step.noisyScale()
    for (let k = 0; k < scale.length; k++) {
      // Rejected steps count too: a state that starts as a high power of t has no other size to go by.
      floor[k] = Math.max(floor[k], 1e-3 * scale[k], 0.02 * Math.abs(to.y[k] - this.origin[k]))
      scale[k] = Math.max(scale[k], floor[k], 1e-2 * step.length * to.mean.activity[k])
    }
    const errors = [step.from, to].map(({ mean }, fraction) => {
      const defect = difference(mean.rate, step.slopeAt(fraction)).map((value) => value * step.length)
      // A stiff state forgets its defect within a small part of the step.
      const damping = mean.tangent.jacobian.map(
        (entry, p) => Number(p % (scale.length + 1) === 0) - 0.05 * step.length * entry,
      )
      const damped = defect.slice()
      new DenseLu(damping, scale.length, scale).solve(damped)
      const raw = relativeSize(defect, scale)
      return step.tableau.nodes.at(-1) === 1 ? Math.min(raw, relativeSize(damped, scale)) : raw
    })
    // On an unstable equilibrium there is no defect, but the estimator must follow the growth of errors.
    const growth = maxOf(eigenvalues(to.mean.tangent.jacobian, scale.length), ({ re }) => re) * step.length
    return Math.max(Math.max(...errors) / this.tolerance, (growth / LARGEST_GROWTH) ** step.resolution.degree)
  }
}
