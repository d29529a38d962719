/** A level's detail as table rows. Workers make them, which spares the one thread that writes the costliest part. */
import type { LevelDetail, StepRecord } from '../../solver/types.ts'

/** The columns that follow `run_id`, `level` and the row's own number. */
type Row = (number | string | null)[]

export interface DetailRows {
  steps: Row[]
  microMeshes: Row[]
  path: Row[]
  orbits: Row[]
  envelope?: [reach: number, drifting: string, envelope: string]
}

export function toRows(detail: LevelDetail): DetailRows {
  const { steps, path, envelope } = detail
  const json = JSON.stringify
  return {
    ...stepRows(steps),
    path: path.map((at) => [at.time, Number(at.node), json(at.slow), at.adjoint && json(at.adjoint), at.multiplier]),
    orbits: envelope ? [] : detail.orbits.map(({ time, phases, fast }) => [time, json(phases), json(fast)]),
    ...(envelope && { envelope: [envelope.reach, json(envelope.drifting), json(envelope)] }),
  }
}

/** Most steps of a level have the same micro mesh, which is kept once. */
function stepRows(records: StepRecord[]): Pick<DetailRows, 'steps' | 'microMeshes'> {
  const meshes = new Map<string, number>()
  let mesh = 0
  const steps = records.map((record, index): Row => {
    const { kind = null, start, end, microNodes, macro, micro, microAdjoint, averaging, marked } = record
    if (index === 0 || !sameNodes(microNodes, records[index - 1].microNodes)) {
      const nodes = JSON.stringify(microNodes)
      mesh = meshes.get(nodes) ?? meshes.size
      meshes.set(nodes, mesh)
    }
    return [start, end, mesh, macro, micro, microAdjoint, averaging, marked, kind]
  })
  return { steps, microMeshes: [...meshes.keys()].map((nodes) => [nodes]) }
}

function sameNodes(a: number[], b: number[]): boolean {
  return a === b || (a.length === b.length && a.every((node, index) => node === b[index]))
}
