import { descendIntoDips } from '../../algebra/descent.ts'
import { type Complex, modulus } from '../../algebra/eigen.ts'
import { maxOf } from '../../algebra/vector.ts'
import { lagrange } from '../../flow/stepping/polynomials.ts'
import type { TapeStep } from '../../flow/tape.ts'
import { Trouble, trying } from '../../trouble.ts'
import type { Magnitudes } from './magnitudes.ts'
import { Passage } from './passage.ts'
import type { BlockScheme } from './scheme.ts'
import { DenseSlope, growthOf, type Slope } from './slope.ts'
import type { Workshop } from './workshop.ts'

/** A block follows a mode with the multiplier μ while N·|μ − 1| is no more than this. It damps any other. */
export const FOLLOWED = 2
/** A mode that grows by less than this in all of the run is taken for a neutral one. */
const HARMLESS_GROWTH = 0.05
/** The nodes' polynomial for D′ still holds this share of the block past its ends. */
const BEYOND = 0.02
/** At the start, where it errs most, that polynomial may miss a multiplier by this much. */
const RESOLVED = 0.02
/** A growth or a damping that is small enough to be the steps' work is looked at closely; a growth only if it needs so many blocks. */
const DOUBTED = { blocks: 1000, growth: 1e-4, damping: 1e-2 }
/** That look cuts each step into so many parts. It leaves this share of their error at most, and rounding. */
const CLOSER = { parts: 8, share: 1e-4, rounding: 1e-13 }

/** The growth in one of so many steps up to which a mode is taken for a neutral one. */
export function harmlessGrowth(steps: number, spurious: number): number {
  return Math.max(HARMLESS_GROWTH / steps, spurious)
}

export function growing(spectrum: Complex[], harmless: number): Complex[] {
  return spectrum.filter((value) => growthOf(value) > harmless)
}

/** The longest block that follows every mode that grows. */
export function longestStable(spectrum: Complex[], harmless: number): number {
  return FOLLOWED / growing(spectrum, harmless).reduce((most, value) => Math.max(most, modulus(value)), 0)
}

/**
 * The steps of a period suit the motion, and not a mode that it leaves at rest. Their error may then make a neutral mode
 * grow. If finer steps show no growth, this returns twice what was seen; otherwise 0.
 */
export function spuriousGrowth(
  workshop: Workshop,
  passage: Passage,
  { spectrum }: Slope,
  sizes: Magnitudes,
  steps: number,
): number {
  const harmless = harmlessGrowth(steps, 0)
  const growth = maxOf(spectrum, growthOf)
  if (growth > DOUBTED.growth || DOUBTED.blocks * longestStable(spectrum, harmless) > steps) return 0
  const closer = closerSpectrum(workshop, passage, sizes)
  return !closer || growing(closer, Math.max(harmless, CLOSER.share * growth + CLOSER.rounding)).length > 0
    ? 0
    : 2 * growth
}

/** Their error may also damp a rotation that would ring on for ever. This returns twice the most that it does so in a step. */
export function spuriousDamping(workshop: Workshop, passage: Passage, { spectrum }: Slope, sizes: Magnitudes): number {
  const light = spectrum.filter((value) => rotates(value) && growthOf(value) < 0 && growthOf(value) > -DOUBTED.damping)
  const closer = light.length > 0 ? closerSpectrum(workshop, passage, sizes) : null
  const trueGrowth = (value: Complex): number => (closer?.length ? growthOf(nearestTo(value, closer)) : 0)
  return maxOf(light, (value) => 2 * Math.max(0, trueGrowth(value) - growthOf(value)) + CLOSER.rounding)
}

export function nearestTo(value: Complex, spectrum: Complex[]): Complex {
  const distance = ({ re, im }: Complex): number => Math.hypot(re - value.re, im - value.im)
  return spectrum.reduce((a, b) => (distance(b) < distance(a) ? b : a))
}

/** The multipliers less 1, with every step cut into parts. Null if that march fails. */
function closerSpectrum(workshop: Workshop, passage: Passage, { size, scale }: Magnitudes): Complex[] | null {
  const cut = ({ t, h, ideal, ...step }: TapeStep): TapeStep[] =>
    Array.from({ length: CLOSER.parts }, (_, n) => {
      const part = h / CLOSER.parts
      return { ...step, t: t + n * part, h: part, ideal: ideal / CLOSER.parts }
    })
  const tapes = passage.tapes.map((tape) => ({
    ...tape,
    legs: tape.legs.map((leg) => ({ ...leg, steps: leg.steps.flatMap(cut) })),
  }))
  const [guide, accuracy] = [new Passage(tapes, workshop.watch), { tolerance: CLOSER.rounding, scale }]
  const closer = trying(
    () => workshop.slopeOf(workshop.passage(passage.start, tapes[0].place, guide, accuracy, false), size).spectrum,
  )
  return closer instanceof Trouble ? null : closer
}

/** The modes that a block of so many steps damps, whatever the equations do. */
export function unfollowed(spectrum: Complex[], count: number): Complex[] {
  return spectrum.filter((value) => count * modulus(value) > FOLLOWED)
}

export function rotates({ re, im }: Complex): boolean {
  return im !== 0 || re < -1
}

/**
 * Whether the nodes show how a weakly damped rotation changes along a block. It can turn by radians while the motion
 * hardly changes, and a window between the nodes is then not to be found. The test is D′ at the start, which is known.
 */
export function resolvesRotation({ count, nodes }: BlockScheme, slopes: Slope[], atStart: Slope): boolean {
  if (!(atStart instanceof DenseSlope)) return true
  const lasting = unfollowed(atStart.spectrum, count).filter((value) => rotates(value) && growthOf(value) > -1)
  if (lasting.length === 0) return true
  const { spectrum } = DenseSlope.between(slopes as DenseSlope[], lagrange(nodes, 0))
  return lasting.every(({ re, im }) => spectrum.some((value) => Math.hypot(value.re - re, value.im - im) <= RESOLVED))
}

/**
 * The first place, as a fraction of a block, at which it would damp a mode that grows; null if there is none. A narrow
 * window between the nodes shows as a dip: in the damping, or in det(M ± I) where two multipliers meet on the real axis.
 */
export function findInstability({ count, nodes }: BlockScheme, slopes: Slope[], harmless: number): number | null {
  const isUnstable = ({ spectrum }: Slope): boolean => count > longestStable(spectrum, harmless)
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
