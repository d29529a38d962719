import { maxOf, type Vector } from '../../algebra/vector.ts'
import { combine, lagrange } from '../../flow/stepping/polynomials.ts'
import type { Model } from '../../model/index.ts'
import type { Envelope, EnvelopeLink } from '../../types.ts'
import type { Link } from './course.ts'
import type { Pass } from './pass.ts'

/** An estimate has no more digits than this that mean anything. */
const ESTIMATE_DIGITS = 3
/** Of the second highest Legendre coefficient. It stands in where symmetry makes the highest one vanish. */
const SECOND_SHARE = 0.1
/** A state that goes this many times further in the run than in one period is a slow one to look at. */
const DRIFT_OVER_RIPPLE = 5

/** A pass as plain data, without the goals' integrals. One that is not `finished` includes the period of its trouble. */
export function envelopeOf(pass: Pass, finished: boolean): Envelope {
  const { workshop, links, index, end, last } = pass
  const { model, slow, period } = workshop.problem
  const own = (x: Vector): number[] => [...x.subarray(0, model.slow.length), ...x.subarray(slow.rates.length)]
  const rounded = (x: Vector): number[] => own(x).map((value) => Number(value.toPrecision(ESTIMATE_DIGITS)))
  const single = (from: number, to: number, start: Vector, error: Vector, scale: Vector): EnvelopeLink => ({
    from,
    to,
    start: own(start),
    errors: [rounded(error)],
    scale: rounded(scale),
  })
  const record = (link: Link, n: number): EnvelopeLink => {
    const { from, to } = link
    if (link.kind === 'periods') return single(from, to, link.start, link.error, link.accuracy.scale)
    const { origin, scheme, stages, errors } = link.block
    const size = origin.x.length
    const [highest, second] = errors.coefficients
    // The estimate is of a block's ends. Between them the polynomial may be off by as much as its last terms, and by a
    // transient, which it spreads over the block: that is how far the nodes' own polynomial misses the start.
    const transient = combine(lagrange(scheme.nodes, 0), stages, size)
    const inside = [transient, highest, second.map((part) => SECOND_SHARE * part)]
    const { travel, peaks } = origin.before
    const scale = travel.map((distance, k) => Math.max(distance, peaks[k] / (to - from)) || pass.sizes.scale[k])
    return {
      from,
      to,
      start: own(origin.x),
      errors: [link.error, links[n + 1]?.error ?? pass.error, ...inside, ...(link.leftOut?.swings ?? [])].map(rounded),
      scale: rounded(scale),
      block: {
        stride: (to - from) / scheme.count,
        nodes: scheme.nodes,
        gains: scheme.nodes.map((_, j) => own(stages.subarray(j * size, (j + 1) * size))),
      },
    }
  }
  const recorded = links.map(record)
  const isCutShort = !finished && index <= (end?.index ?? Infinity) && index + 1 > index
  const lastPhase = isCutShort ? (index === end?.index ? end.phase : period) : last!.until
  const lastIndex = isCutShort ? index : index - 1
  return {
    tolerance: pass.micro,
    degree: workshop.stiffDegree,
    lastPhase,
    reach: lastPhase === period ? (lastIndex + 1) * period : lastIndex * period + lastPhase,
    drifting: driftingIn(recorded, model),
    links: [...recorded, ...(isCutShort ? [single(index, index + 1, pass.x, pass.error, pass.sizes.scale)] : [])],
  }
}

function driftingIn(links: EnvelopeLink[], { slow, fast }: Model): string[] {
  return fast.flatMap(({ name, undivided }, n) => {
    const k = slow.length + n
    const drift = maxOf(links, ({ start }) => Math.abs(start[k] - links[0].start[k]))
    return undivided && links.length > 0 && drift > DRIFT_OVER_RIPPLE * links.at(-1)!.scale[k] ? [name] : []
  })
}
