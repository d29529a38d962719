import { EPSILON, type Vector, zeros } from '../../algebra/vector.ts'
import type { System } from '../../compile/system.ts'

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

  constructor(system: System) {
    const { rows, columns } = system.jacobian
    const entries = new Map(Array.from(rows, (row, e) => [row * system.size + columns[e], e]))
    this.system = system
    this.mirror = rows.map((row, e) => entries.get(columns[e] * system.size + row) ?? -1)
    this.values = zeros(system.linearised.size)
    this.relaxation = zeros(system.size)
    this.noise = zeros(system.size)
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
    this.stiffness = stiffness
    this.growth = growth
    this.exchange = Math.sqrt(exchange)
  }
}
