import { EPSILON, type Vector, zeros } from '../../algebra/vector.ts'
import { RoundingBound } from '../../compile/rounding.ts'
import type { System } from '../../compile/system.ts'

/** A running error bound is about this many times the rounding that the Jacobian shows, where no digits cancel. */
const WORST_CASE = 8
/** At this many times, it is what limits the accuracy. */
const DECISIVE = 4 * WORST_CASE
/** That bound costs about as much as a step. It is renewed after so many, or, if one is rejected, after the first number. */
const SERVES = { least: 16, most: 64 }

/** What the Jacobian at one point says of the steps that can be taken from there. */
export class LocalRates {
  /** g, then the entries of g_x. */
  readonly values: Vector
  /** By state: how quickly it relaxes by itself, and the rounding error of its rate. */
  readonly relaxation: Vector
  readonly noise: Vector
  /** The quickest rates of relaxation, of growth, and of any exchange between two states. */
  stiffness = 0
  growth = 0
  exchange = 0
  private readonly system: System
  /** By entry of g_x: the entry across the diagonal, or −1. */
  private readonly mirror: Int32Array
  private readonly rounding: RoundingBound
  /** The evaluations since that was last found. */
  private age = 0

  constructor(system: System) {
    const { rows, columns } = system.jacobian
    const entries = new Map(Array.from(rows, (row, e) => [row * system.size + columns[e], e]))
    this.system = system
    this.mirror = rows.map((row, e) => entries.get(columns[e] * system.size + row) ?? -1)
    this.values = zeros(system.linearised.size)
    this.relaxation = zeros(system.size)
    this.noise = zeros(system.size)
    this.rounding = new RoundingBound(system.rates, system.scope)
  }

  /** After a rejected step: the rates may be noisier than their Jacobian shows. */
  suspectNoise(t: number, x: Vector): void {
    this.addHiddenNoise(t, x, SERVES.least)
  }

  private addHiddenNoise(t: number, x: Vector, serves: number): void {
    const { noise, rounding } = this
    if (this.age >= serves) {
      rounding.evaluate(t, x)
      this.age = 0
    }
    for (let k = 0; k < noise.length; k++) noise[k] = Math.max(noise[k], rounding.errors[k] / WORST_CASE)
  }

  evaluate(t: number, x: Vector): void {
    const { values, relaxation, noise, mirror, system } = this
    const { offset, rows, columns } = system.jacobian
    // A rate may have no value just at an event, and one a moment later.
    if (!system.linearised.run(t, x, 0, values, 0)) values.fill(0)
    let [stiffness, growth, exchange] = [0, 0, 0]
    for (let k = 0; k < noise.length; k++) noise[k] = EPSILON * Math.abs(values[k])
    for (let e = 0; e < rows.length; e++) {
      const entry = values[offset + e]
      noise[rows[e]] += EPSILON * Math.abs(entry * x[columns[e]])
      if (mirror[e] === e) {
        relaxation[rows[e]] = Math.max(0, -entry)
        stiffness = Math.max(stiffness, -entry)
        growth = Math.max(growth, entry)
      } else if (mirror[e] > e) exchange = Math.max(exchange, Math.abs(entry * values[offset + mirror[e]]))
    }
    this.age++
    // A march may start anywhere, so a bound from the one before must not decide anything in it.
    const decides = t === 0 && this.rounding.errors.some((error, k) => error > DECISIVE * noise[k])
    this.addHiddenNoise(t, x, decides ? 0 : SERVES.most)
    this.stiffness = stiffness
    this.growth = growth
    this.exchange = Math.sqrt(exchange)
  }
}
