export type Rate = (offset: number, x: Float64Array, dx: Float64Array) => void

const COLUMNS = 8
/** Two low columns can agree by luck. */
const FIRST_TRUSTED = 2
/** The next step over this one, by the column that met the tolerance. Steps settle where column 6 does. */
const GROWTH = [4, 4, 4, 3, 2, 1.4, 1.05, 0.85]

/** Gragg's midpoint rule, extrapolated in h² up to order 16. It works on increments, which keeps rounding small. */
export class Extrapolation {
  readonly increment: Float64Array
  private readonly rate: Rate
  private readonly tolerances: Float64Array
  private readonly table: Float64Array
  private readonly previous: Float64Array
  private readonly point: Float64Array
  private readonly slope: Float64Array

  constructor(rate: Rate, tolerances: Float64Array) {
    const size = tolerances.length
    this.rate = rate
    this.tolerances = tolerances
    this.table = new Float64Array(size * COLUMNS)
    this.increment = new Float64Array(size)
    this.previous = new Float64Array(size)
    this.point = new Float64Array(size)
    this.slope = new Float64Array(size)
  }

  /** Fills `increment` for a step of `h` from `x`, where the rate is `dx`. Returns the step's growth, or 0 if it failed. */
  step(x: Float64Array, dx: Float64Array, h: number): number {
    for (let column = 0; column < COLUMNS; column++) {
      this.midpoint(x, dx, h, 2 * (column + 1))
      if (this.extrapolate(x, column) && column >= FIRST_TRUSTED) return GROWTH[column]
    }
    return 0
  }

  private midpoint(x: Float64Array, dx: Float64Array, h: number, substeps: number): void {
    const { increment, previous, point, slope } = this
    const small = h / substeps
    for (let i = 0; i < x.length; i++) {
      previous[i] = 0
      increment[i] = small * dx[i]
      point[i] = x[i] + increment[i]
    }
    for (let j = 1; j < substeps; j++) {
      this.rate(j * small, point, slope)
      for (let i = 0; i < x.length; i++) {
        const next = previous[i] + 2 * small * slope[i]
        previous[i] = increment[i]
        increment[i] = next
        point[i] = x[i] + next
      }
    }
  }

  /** One row of Neville's table. True if its last correction is within tolerance. */
  private extrapolate(x: Float64Array, column: number): boolean {
    const { increment, table, tolerances, previous: correction } = this
    const size = x.length
    for (let j = 0; j < column; j++) {
      const weight = 1 / (((column + 1) / (column - j)) ** 2 - 1)
      for (let i = 0; i < size; i++) {
        correction[i] = weight * (increment[i] - table[j * size + i])
        table[j * size + i] = increment[i]
        increment[i] += correction[i]
      }
    }
    let within = true
    for (let i = 0; i < size; i++) {
      table[column * size + i] = increment[i]
      within &&= Math.abs(correction[i]) <= tolerances[i] * (1 + Math.abs(x[i]))
    }
    return within
  }
}
