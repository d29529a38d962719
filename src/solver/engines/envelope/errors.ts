import { sumOf, type Vector } from '../../algebra/vector.ts'

/** Across a kink the coefficients fall off so slowly that those past the highest add up to a few times it. */
const ROUGH_MARGIN = 4

/** What is known of the error that a block leaves at its end. Every entry is a change of the states. */
export interface Errors {
  degree: number
  /** The scheme with two more nodes less the block's own, and the halved steps less the whole ones. */
  macro: Vector
  micro: Vector
  /** The highest Legendre coefficients of the finer polynomial, the highest first; none below the quadratic. */
  coefficients: Vector[]
  /** For each of the coarser scheme's inner nodes: by how much the finer polynomial misses D there, over that node's share of the block. */
  defects: Vector[]
  /** Whether a switch grazes within the block, so that D has a kink there. */
  rough: boolean
  /** What both schemes miss alike, by a transient that they damp or a kink before their first node. */
  doubts: Vector[]
  /** The size of a rotating transient that the block damps and the equations do not, their own ln|μ| a period, and 1/|μ − 1|. */
  ringing: { amplitude: Vector; growth: number; reach: number } | null
}

/**
 * The macro error can be small by luck. This is the size that it should have, from one part of each coefficient and of
 * each defect. The coefficients fall by some ratio ρ from one to the next, and the block's error is that of the
 * coefficient 2q. But across a steep step or a kink the first few fall too, and the rest do not. The defects show that,
 * as they stand for the coefficients past the highest: where they are as large as that, the path is as rough as any.
 */
export function smoothnessFloor({ degree, rough }: Errors, coefficients: number[], defects: number[]): number {
  const [highest, second, third, fourth = 0] = coefficients.map(Math.abs)
  const top = highest + second
  if (top === 0) return 0
  // The defects lie two orders past the highest coefficients, and the finer scheme's error about six.
  const unresolved = rough ? 1 : Math.min(1, sumOf(defects, Math.abs) / top) ** 3
  const ratio = Math.min(1, Math.max(top / (second + third), Math.sqrt(top / (third + fourth))))
  return Math.max(ROUGH_MARGIN * top * unresolved, 2 * (highest + ratio * second) * ratio ** (degree - 1))
}
