import { descendIntoDips } from '../../algebra/descent.ts'
import { type Complex, modulus } from '../../algebra/eigen.ts'
import { lagrange } from '../../flow/stepping/polynomials.ts'
import type { BlockScheme } from './scheme.ts'
import { DenseSlope, growthOf, type Slope } from './slope.ts'

/** A block follows a mode with the multiplier μ while N·|μ − 1| is no more than this. It damps any other. */
export const FOLLOWED = 2
/** A mode that grows by less than this in all of the run is taken for a neutral one. */
const HARMLESS_GROWTH = 0.05
/** The nodes' polynomial for D′ still holds this share of the block past its ends. */
const BEYOND = 0.02

/** The modes that grow, over so many steps. */
export function growing(spectrum: Complex[], steps: number): Complex[] {
  return spectrum.filter((value) => growthOf(value) * steps > HARMLESS_GROWTH)
}

/** The longest block that follows every mode that grows. */
export function longestStable(spectrum: Complex[], steps: number): number {
  return FOLLOWED / growing(spectrum, steps).reduce((most, value) => Math.max(most, modulus(value)), 0)
}

/** The modes that a block of so many steps damps, whatever the equations do. */
export function unfollowed(spectrum: Complex[], count: number): Complex[] {
  return spectrum.filter((value) => count * modulus(value) > FOLLOWED)
}

export function rotates({ re, im }: Complex): boolean {
  return im !== 0 || re < -1
}

/**
 * The first place, as a fraction of a block, at which it would damp a mode that grows; null if there is none. A narrow
 * window between the nodes shows as a dip: in the damping, or in det(M ± I) where two multipliers meet on the real axis.
 */
export function findInstability({ count, nodes }: BlockScheme, slopes: Slope[], steps: number): number | null {
  const isUnstable = ({ spectrum }: Slope): boolean => count > longestStable(spectrum, steps)
  // The multipliers of a large system are too dear to find at every node.
  if (!(slopes[0] instanceof DenseSlope)) return isUnstable(slopes.at(-1)!) ? 1 : null
  const first = slopes.findIndex(isUnstable)
  if (first >= 0) return nodes[first]
  if (!slopes.some(({ spectrum }) => unfollowed(spectrum, count).some((value) => growthOf(value) > -1))) return null
  const determinant =
    (shift: number) =>
    (spectrum: Complex[]): number =>
      spectrum.reduce((product, { re, im }) => product * (Math.hypot(re + shift, im) + FOLLOWED / count), 1)
  const damping = (spectrum: Complex[]): number =>
    Math.min(1, ...unfollowed(spectrum, count).map((value) => -growthOf(value)))
  const between = (at: number): Slope => DenseSlope.between(slopes as DenseSlope[], lagrange(nodes, at))
  // With a sample just past each end, a dip next to that end lies between two samples too.
  const places = [-BEYOND, 0, ...nodes, 1 + BEYOND].map((at, j) => ({ at, slope: slopes[j - 2] ?? between(at) }))
  for (const marginOf of [damping, determinant(0), determinant(2)]) {
    const samples = places.map(({ at, slope }) => ({ at, value: marginOf(slope.spectrum) }))
    const found = descendIntoDips(samples, (at) => {
      const slope = between(at)
      return at >= 0 && at <= 1 && isUnstable(slope) ? null : marginOf(slope.spectrum)
    })
    if (found !== null) return found
  }
  return null
}
