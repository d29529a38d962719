import { sumOf } from '../../algebra/vector.ts'
import type { Indicator } from './estimate/local.ts'
import type { MacroStep } from './macro/step.ts'
import type { Planned } from './macro/path.ts'
import type { MicroMesh } from '../../flow/stepping/mesh.ts'
import type { StepRecord } from '../../types.ts'

/** What becomes of one macro step. */
export interface Refinement {
  pieces: number
  mesh: MicroMesh
}

export interface Marking {
  refinements: Refinement[]
  threshold: number | null
}

export function markOf({ pieces, mesh }: Refinement, step: MacroStep): StepRecord['marked'] {
  const micro = mesh !== step.resolution.mesh
  return pieces > 1 ? (micro ? 'both' : 'macro') : micro ? 'micro' : null
}

function halving({ resolution: { mesh } }: MacroStep, macro: boolean, micro: boolean): Refinement {
  return { pieces: macro ? 2 : 1, mesh: micro ? mesh.halved() : mesh }
}

export function markAll(steps: MacroStep[], macro: boolean, micro: boolean): Marking {
  return { refinements: steps.map((step) => halving(step, macro, micro)), threshold: null }
}

/**
 * The algorithm of Lautsch and Richter: halves the steps whose indicator exceeds β times the mean, eq. (5.11), on the
 * scale whose part is β times the other's, or else on both. With `inPairs`, a step's partner in its patch is split too.
 */
export function markLargest(steps: MacroStep[], indicators: Indicator[], beta: number, inPairs: boolean): Marking {
  const sizes = indicators.map(({ macro, micro }) => Math.abs(macro) + Math.abs(micro))
  const threshold = (beta * sumOf(sizes, (size) => size)) / sizes.length
  // Indicators that are nearly equal would stall it.
  const none = sizes.every((size) => size <= threshold)
  const marks = indicators.map(({ macro, micro }, n) => {
    const marked = none || sizes[n] > threshold
    const onlyMacro = Math.abs(macro) > beta * Math.abs(micro)
    const onlyMicro = !onlyMacro && Math.abs(micro) > beta * Math.abs(macro)
    return { macro: marked && !onlyMicro, micro: marked && !onlyMacro }
  })
  const refinements = steps.map((step, n) =>
    halving(step, marks[n].macro || (inPairs && Boolean(marks[n ^ 1]?.macro)), marks[n].micro),
  )
  return { refinements, threshold }
}

/** The next level's mesh. A path that a `time` goal ended is planned on to the horizon, in growing steps. */
export function planOf(steps: MacroStep[], refinements: Refinement[], horizon: number): Planned[] {
  const plan: Planned[] = []
  steps.forEach(({ start, end, length, event }, n) => {
    const { pieces, mesh } = refinements[n]
    const count = length > 1e-12 * end ? pieces : 1
    for (let i = 1; i < count; i++) plan.push({ end: start + (length * i) / count, mesh })
    // The event moves a little from level to level; a node just past it lets it cut the same step each time.
    const nextLength = steps[n + 1] ? steps[n + 1].length / refinements[n + 1].pieces : Infinity
    plan.push({ end: event < 0 ? end : Math.min(horizon, end + 0.1 * Math.min(length / count, nextLength)), mesh })
  })
  const { mesh } = plan.at(-1)!
  for (let length = steps.at(-1)!.length; plan.at(-1)!.end < horizon; length *= 2)
    plan.push({ end: Math.min(horizon, plan.at(-1)!.end + length), mesh })
  return plan
}

/** The nodes of both plans, each step with the finer of the two micro meshes. */
export function finerOf(first: Planned[], second: Planned[]): Planned[] {
  const merged: Planned[] = []
  for (let [i, j] = [0, 0]; i < first.length && j < second.length;) {
    const [a, b] = [first[i], second[j]]
    const end = Math.min(a.end, b.end)
    const mesh = (a.mesh?.fineness ?? 0) > (b.mesh?.fineness ?? 0) ? a.mesh : b.mesh
    if (end > (merged.at(-1)?.end ?? 0) * (1 + 1e-12)) merged.push({ end, mesh })
    else merged.at(-1)!.end = end
    i += Number(a.end === end)
    j += Number(b.end === end)
  }
  return merged
}
