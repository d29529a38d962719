import { type Complex, modulus } from '../../../algebra/eigen.ts'
import { maxOf } from '../../../algebra/vector.ts'
import type { Averaged } from '../macro/averaged.ts'
import { at } from '../../../trouble.ts'
import { fineOrbit, type WeightedStep } from './samples.ts'

const MAX_PROBES = 10
/** A minimum is followed while a parabola promises to lower it by more than this share. */
const WORTH_FOLLOWING = 0.05

type Margin = (multipliers: Complex[]) => number

/** det(I − side·M). It is smooth in Y, and dips towards zero where a pair of multipliers meets on the real axis. */
const determinant =
  (side: number): Margin =>
  (multipliers) =>
    multipliers.reduce((product, { re, im }) => product * modulus({ re: 1 - side * re, im }), 1)

/** Each is positive while the orbit is stable. A parametric resonance gives no warning in the moduli. */
const MARGINS: Margin[] = [(multipliers) => 1 - maxOf(multipliers, modulus), determinant(1), determinant(-1)]

interface Point {
  time: number
  margin: number
}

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
  for (const marginOf of MARGINS) {
    const points = samples.map(({ time, multipliers }) => ({ time, margin: marginOf(multipliers) }))
    for (let i = 1; i < points.length - 1; i++)
      if (points[i].margin < points[i - 1].margin && points[i].margin <= points[i + 1].margin)
        descend(points.slice(i - 1, i + 2), (time) => marginOf(multipliersAt(time)))
  }
}

/** Successive parabolic interpolation, from three points of which the middle one is lowest. */
function descend([left, lowest, right]: Point[], marginAt: (time: number) => number): void {
  for (let probes = 0; probes < MAX_PROBES; probes++) {
    const fall = (lowest.margin - left.margin) / (lowest.time - left.time)
    const rise = (right.margin - lowest.margin) / (right.time - lowest.time)
    const bend = (rise - fall) / (right.time - left.time)
    let time = (left.time + lowest.time - fall / bend) / 2
    const promised = bend * (time - lowest.time) ** 2
    if (!(promised > WORTH_FOLLOWING * lowest.margin)) {
      // A dip that is deep already is no parabola: it is narrowed until its sides are about as low.
      const wide = right.time - lowest.time > lowest.time - left.time ? right : left
      if (!(wide.margin > 4 * lowest.margin)) return
      time = lowest.time + 0.3 * (wide.time - lowest.time)
    }
    const probe = { time, margin: marginAt(time) }
    const [outer, inner] = probe.margin < lowest.margin ? [lowest, probe] : [probe, lowest]
    if (outer.time < inner.time) left = outer
    else right = outer
    lowest = inner
  }
}
