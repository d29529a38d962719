/** The logarithm of the gamma function and its derivatives. */

/** B₂ₖ/(2k)!, from (2k + 1)·bₖ = −Σ bⱼ·bₖ₋ⱼ, whose terms all have one sign. */
export const BERNOULLI = [1, 1 / 12]
for (let k = 2; k <= 20; k++) {
  let sum = 0
  for (let j = 1; j < k; j++) sum += BERNOULLI[j] * BERNOULLI[k - j]
  BERNOULLI.push(-sum / (2 * k + 1))
}

/** Where Γ is least on the positive axis. */
export const GAMMA_MINIMUM = 1.4616321449683622

/** From here on, this many terms of an asymptotic series reach rounding. */
const LARGE = 12
const ASYMPTOTIC_TERMS = 10

/** Hurwitz's Σ (x + k)⁻ˢ over k ≥ 0, by the Euler–Maclaurin formula. For s = 1, which diverges, it is −ψ(x). */
function zeta(s: number, x: number): number {
  if (x <= 0) {
    const part = x - Math.floor(x)
    return part === 0 ? NaN : zeta(s, part) + (-1) ** s * (zeta(s, 1 - part) - zeta(s, 1 - x))
  }
  const direct = Math.max(0, Math.ceil(LARGE - x))
  const far = x + direct
  let sum = 0
  for (let k = 1, term = s / far ** (s + 1); k <= ASYMPTOTIC_TERMS; k++) {
    sum += BERNOULLI[k] * term
    term *= ((s + 2 * k - 1) * (s + 2 * k)) / (far * far)
  }
  sum += far ** -s / 2 + (s === 1 ? -Math.log(far) : far ** (1 - s) / (s - 1))
  for (let k = direct - 1; k >= 0; k--) sum += (x + k) ** -s
  return sum
}

/** The derivative of lgamma of order n + 1. */
export function polygamma(x: number, n: number): number {
  let factor = -1
  for (let k = 1; k <= n; k++) factor *= -k
  return factor * zeta(n + 1, x)
}

const EULER = 0.5772156649015329
/** Of lgamma(2 + z)/z. For |z| ≤ 1/2 its terms fall by a factor of 4. */
const SERIES = Array.from({ length: 27 }, (_, k) => (k === 0 ? 1 - EULER : (-((-1) ** k) * zeta(k + 1, 2)) / (k + 1)))

function nearTwo(z: number): number {
  let sum = 0
  for (let k = SERIES.length - 1; k >= 0; k--) sum = sum * z + SERIES[k]
  return sum * z
}

/** log|Γ(x)|. It keeps its digits at the zeros 1 and 2. */
export function lgamma(x: number): number {
  if (x <= 0) return Math.log(Math.PI / Math.abs(Math.sin(Math.PI * (x - Math.round(x))))) - lgamma(1 - x)
  if (x < 0.5) return nearTwo(x) - Math.log1p(x) - Math.log(x)
  if (x < 1.5) return nearTwo(x - 1) - Math.log(x)
  if (x < LARGE) {
    let product = 1
    while (x > 2.5) product *= --x
    return nearTwo(x - 2) + Math.log(product)
  }
  // Stirling's series: Σ B₂ₖ/(2k·(2k − 1)·x²ᵏ⁻¹)
  let sum = 0
  for (let k = 1, term = 1 / x; k <= ASYMPTOTIC_TERMS; k++) {
    sum += BERNOULLI[k] * term
    term *= ((2 * k - 1) * 2 * k) / (x * x)
  }
  return (x - 0.5) * (Math.log(x) - 1) + (Math.log(2 * Math.PI) - 1) / 2 + sum
}
