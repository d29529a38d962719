/** Richardson extrapolation of values v(h) = limit + C·hᵖ, for steps in any ratio. */

export interface Sample {
  step: number
  value: number
}

export interface Extrapolation {
  /** The order observed on the three smallest steps. */
  order: number
  limit: number
  /** How far the limit moved when the smallest step was added; with three steps, the whole correction. Not a bar. */
  uncertainty: number
}

const ORDER_RANGE = [0.05, 40]
const BISECTIONS = 60
/** Differences below this fraction of the value are rounding. */
const NOISE = 1e-14

/** Steps fall from `a` to `c`. Null unless the values approach a limit from one side. */
export function observedOrder(a: Sample, b: Sample, c: Sample): number | null {
  if (Math.abs(b.value - c.value) <= NOISE * Math.abs(c.value)) return null
  const observed = (a.value - b.value) / (b.value - c.value)
  // (aᵖ − bᵖ) / (bᵖ − cᵖ) rises with p.
  const predicted = (order: number): number => ((a.step / b.step) ** order - 1) / (1 - (c.step / b.step) ** order)
  let [low, high] = ORDER_RANGE
  if (!(observed > predicted(low) && observed < predicted(high))) return null
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = (low + high) / 2
    if (predicted(middle) < observed) low = middle
    else high = middle
  }
  return low
}

function limitOf(samples: Sample[]): Omit<Extrapolation, 'uncertainty'> | null {
  if (samples.length < 3) return null
  const [a, b, c] = samples.slice(-3)
  const order = observedOrder(a, b, c)
  return order === null ? null : { order, limit: c.value + (c.value - b.value) / ((b.step / c.step) ** order - 1) }
}

/** `samples` have falling steps. */
export function extrapolate(samples: Sample[]): Extrapolation | null {
  const finest = limitOf(samples)
  if (!finest) return null
  const before = limitOf(samples.slice(0, -1))?.limit ?? samples[samples.length - 1].value
  return { ...finest, uncertainty: Math.abs(finest.limit - before) }
}
