const MAX_PROBES = 10
/** A minimum is followed while a parabola promises to lower it by more than this share. */
const WORTH_FOLLOWING = 0.05

export interface Sampled {
  at: number
  value: number
}

/**
 * Looks between the samples of a positive margin for a place where it falls to zero, by successive parabolic
 * interpolation at each local minimum. `probe` gives the margin, or null once it has found what is looked for.
 */
export function descendIntoDips(samples: Sampled[], probe: (at: number) => number | null): number | null {
  for (let i = 1; i < samples.length - 1; i++) {
    const isDip = samples[i].value < samples[i - 1].value && samples[i].value <= samples[i + 1].value
    const found = isDip ? descend(samples.slice(i - 1, i + 2), probe) : null
    if (found !== null) return found
  }
  return null
}

function descend([left, lowest, right]: Sampled[], probe: (at: number) => number | null): number | null {
  for (let probes = 0; probes < MAX_PROBES; probes++) {
    const fall = (lowest.value - left.value) / (lowest.at - left.at)
    const rise = (right.value - lowest.value) / (right.at - lowest.at)
    const bend = (rise - fall) / (right.at - left.at)
    let at = (left.at + lowest.at - fall / bend) / 2
    const promised = bend * (at - lowest.at) ** 2
    if (!(promised > WORTH_FOLLOWING * lowest.value)) {
      // A dip that is deep already is no parabola: it is narrowed until its sides are about as low.
      const wide = right.at - lowest.at > lowest.at - left.at ? right : left
      if (!(wide.value > 4 * lowest.value)) return null
      at = lowest.at + 0.3 * (wide.at - lowest.at)
    }
    const value = Number.isFinite(at) ? probe(at) : NaN
    if (value === null) return at
    if (Number.isNaN(value)) return null
    const [outer, inner] = value < lowest.value ? [lowest, { at, value }] : [{ at, value }, lowest]
    if (outer.at < inner.at) left = outer
    else right = outer
    lowest = inner
  }
  return null
}
