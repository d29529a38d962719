import { addScaled, type Vector, zeros } from '../../algebra/vector.ts'
import type { Assessment } from './estimate/assess.ts'
import type { WeightedStep } from './estimate/samples.ts'
import type { Averaged } from './averaged.ts'
import type { Path } from './macro/path.ts'
import { OrbitAlbum } from '../../flow/orbit/record.ts'
import { lagrange } from '../../flow/stepping/polynomials.ts'
import { Trouble, trying } from '../../trouble.ts'
import type { LevelDetail, PathPoint } from '../../types.ts'
import { markOf, type Refinement } from './marking.ts'

/** A path of fewer steps than this gets points inside its steps. */
const PATH_POINTS = 100

export function levelDetail(
  { problem }: Averaged,
  { steps, indicators, averaging }: Assessment,
  refinements: Refinement[] | null,
): LevelDetail {
  const count = problem.model.slow.length
  const records = steps.map(({ step }, n) => {
    const { macro, micro, microAdjoint, microNodes } = indicators[n]
    const marked = refinements && markOf(refinements[n], step)
    return { start: step.start, end: step.end, microNodes, macro, micro, microAdjoint, averaging: averaging[n], marked }
  })
  const path = steps.flatMap((weighted, n) => {
    const { nodes } = weighted.scheme
    const between = Math.floor(PATH_POINTS / (steps.length * (nodes.length - 1)))
    const inner = nodes
      .slice(1)
      .flatMap((node, j) => [
        ...Array.from({ length: between }, (_, i) => nodes[j] + ((node - nodes[j]) * (i + 1)) / (between + 1)),
        node,
      ])
    const fractions = [...(n === 0 ? [0] : []), ...(steps.length < PATH_POINTS ? inner : [1])]
    return fractions.map((fraction) => pointOf(weighted, fraction, count))
  })
  const album = new OrbitAlbum(steps.at(-1)!.step.end)
  for (const { samples } of steps)
    for (const { orbit } of samples) if (orbit && album.wants(orbit.time)) album.orbits.push(orbit)
  return { steps: records, path, orbits: album.orbits }
}

function pointOf(
  { step, scheme, samples, weights, adjointAtStart, adjointAtEnd }: WeightedStep,
  fraction: number,
  count: number,
): PathPoint {
  const sample = samples[scheme.nodes.indexOf(fraction)]
  const inside = (): Vector => {
    const sum = zeros(adjointAtEnd.length)
    lagrange(scheme.nodes, fraction).forEach((share, j) => addScaled(sum, share, weights[j]))
    return sum
  }
  const adjoint = fraction === 0 ? adjointAtStart : fraction === 1 ? adjointAtEnd : inside()
  return {
    time: sample?.time ?? step.start + fraction * step.length,
    node: fraction === 0 || fraction === 1,
    slow: listOf(step.at(fraction), count),
    adjoint: listOf(adjoint, count),
    multiplier: sample?.multiplier ?? null,
  }
}

/** A solution that did not get to its end. */
export function partialDetail({ problem, averager, switches }: Averaged, { steps, nodes }: Path): LevelDetail {
  const count = problem.model.slow.length
  const point = (time: number, y: Vector, multiplier: number | null): PathPoint => ({
    time,
    node: multiplier !== null,
    slow: listOf(y, count),
    adjoint: null,
    multiplier,
  })
  const album = new OrbitAlbum(nodes.at(-1)?.time ?? 0)
  const inner = Math.floor(PATH_POINTS / Math.max(1, steps.length))
  const path = [point(0, problem.slow.startValues, steps[0]?.from.multiplier ?? null)]
  steps.forEach((step, n) => {
    for (let i = 1; i < inner; i++) path.push(point(step.start + (step.length * i) / inner, step.at(i / inner), null))
    path.push(point(step.end, nodes[n].y, nodes[n].multiplier))
    switches.set.adopt(step.modes)
    for (const { time, y, mean } of n === 0 ? [step.from, nodes[n]] : [nodes[n]]) {
      const orbit = album.wants(time) ? trying(() => averager.follow(y, step.resolution, mean)) : null
      if (orbit && !(orbit instanceof Trouble)) album.offer(orbit, time)
    }
  })
  return { steps: [], path, orbits: album.orbits }
}

/** The model's own slow states, without an integral goal's. */
function listOf(values: Vector, count: number): number[] {
  const list: number[] = []
  for (let k = 0; k < count; k++) list.push(values[k])
  return list
}
