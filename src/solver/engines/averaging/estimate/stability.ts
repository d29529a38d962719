import { descendIntoDips } from '../../../algebra/descent.ts'
import { type Complex, modulus } from '../../../algebra/eigen.ts'
import { maxOf } from '../../../algebra/vector.ts'
import type { Averaged } from '../averaged.ts'
import { at } from '../../../trouble.ts'
import { fineOrbit, type WeightedStep } from './samples.ts'

type Margin = (multipliers: Complex[]) => number

/** det(I − side·M). It is smooth in Y, and dips towards zero where a pair of multipliers meets on the real axis. */
const determinant =
  (side: number): Margin =>
  (multipliers) =>
    multipliers.reduce((product, { re, im }) => product * modulus({ re: 1 - side * re, im }), 1)

/** Each is positive while the orbit is stable. A parametric resonance gives no warning in the moduli. */
const MARGINS: Margin[] = [(multipliers) => 1 - maxOf(multipliers, modulus), determinant(1), determinant(-1)]

/** Looks between the samples for a window of instability, at each local minimum of a margin. Throws if there is one. */
export function checkStabilityBetween(averaged: Averaged, steps: WeightedStep[]): void {
  const samples = steps.flatMap(({ samples }, n) => samples.slice(n === 0 ? 0 : 1))
  const multipliersAt = (time: number): Complex[] => {
    const { step } = steps.find(({ step }) => time <= step.end)!
    const fraction = (time - step.start) / step.length
    const orbit = fineOrbit(averaged, step, fraction, step.at(fraction), step.nearestMean(fraction))
    at(time, () => orbit.checkStability())
    return orbit.multipliers()
  }
  for (const marginOf of MARGINS)
    descendIntoDips(
      samples.map(({ time, multipliers }) => ({ at: time, value: marginOf(multipliers) })),
      (time) => marginOf(multipliersAt(time)),
    )
}
