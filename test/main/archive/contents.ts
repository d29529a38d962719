import type { Archive } from '../../../src/main/archive/index.ts'

const byId = (a: { id: string }, b: { id: string }): number => a.id.localeCompare(b.id)

/** All that an archive can tell, less the runs' numbers, which belong to one archive. */
export function contentsOf(archive: Archive) {
  const runs = [...archive.runIds(), ...archive.runIds({ bin: true })].map((id) => {
    const { number: _number, ...run } = archive.getRun(id)
    const details = run.levels.map((_, level) => archive.getDetail(id, level))
    return { ...run, details, partial: archive.getDetail(id, 'partial'), envelope: archive.getEnvelope(id) }
  })
  const studies = [...archive.listStudies(), ...archive.listStudies({ bin: true })].map(({ id }) => {
    const study = archive.getStudy(id)
    return { ...study, points: study.points.map((point) => ({ ...point, run: point.run?.id ?? null })) }
  })
  return { runs: runs.sort(byId), studies: studies.sort(byId), comparisons: archive.listComparisons().sort(byId) }
}
