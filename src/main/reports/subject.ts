import { modelFileName } from '../../shared/analysis/command.ts'
import { countOf } from '../../shared/format.ts'
import type { StoredRun, Study } from '../../shared/records.ts'
import type { ReportKind } from '../../shared/report/types.ts'
import type { LevelDetail } from '../../solver/types.ts'
import type { Archive } from '../archive/types.ts'
import { exampleWithText } from '../examples.ts'
import { refuse } from '../jobs/errors.ts'
import { studyRuns } from './studies.ts'

/** One of the different model texts of a subject. */
export interface ModelSource {
  name: string
  text: string
  /** Unique within the subject. */
  fileName: string
  /** The bundled example that has exactly this text. */
  example: string | null
  runs: StoredRun[]
}

/** What a report is of. */
export interface Subject {
  archive: Archive
  kind: ReportKind
  name: string
  notes: string
  runs: StoredRun[]
  study: Study | null
  models: ModelSource[]
}

function modelSources(runs: StoredRun[], study: Study | null): ModelSource[] {
  const sources = new Map<string, ModelSource>()
  const sourceOf = (name: string, text: string): ModelSource => {
    const known = sources.get(text)
    if (known) return known
    const example = exampleWithText(text)
    const plain = modelFileName(example ?? name)
    const taken = [...sources.values()].some(({ fileName }) => fileName === plain)
    const source = {
      name,
      text,
      fileName: taken ? plain.replace('.', `_${sources.size + 1}.`) : plain,
      example,
      runs: [],
    }
    sources.set(text, source)
    return source
  }
  if (study?.modelText) sourceOf(study.modelName ?? 'model', study.modelText)
  for (const run of runs) sourceOf(run.modelName, run.modelText).runs.push(run)
  return [...sources.values()]
}

function contentOf(archive: Archive, ids: string[]): Omit<Subject, 'archive' | 'models'> {
  const found = [...new Map(ids.map((id) => archive.resolve(id)).map((entry) => [entry.id, entry])).values()]
  if (found.length === 0) refuse('Give the id of a run, a study or a saved comparison to report on.')
  const group = found.find(({ kind }) => kind !== 'run')
  if (group && found.length > 1)
    refuse(`${group.id} is a ${group.kind}, which has a report of its own. Give it alone, or give only runs.`)
  if (group?.kind === 'study') {
    const study = archive.getStudy(group.id)
    return { kind: study.kind, name: study.name, notes: study.notes, runs: studyRuns(archive, study), study }
  }
  const saved = group && archive.getComparison(group.id)
  const runs = (saved?.runIds ?? found.map(({ id }) => id)).map((id) => archive.getRun(id))
  if (runs.length === 0) refuse(`The runs of "${saved?.name}" have all been deleted, so there is nothing to report.`)
  if (saved) return { kind: 'comparison', name: saved.name, notes: saved.notes, runs, study: null }
  if (runs.length === 1) return { kind: 'run', name: runs[0].name, notes: runs[0].notes, runs, study: null }
  return { kind: 'comparison', name: `Comparison of ${countOf(runs.length, 'run')}`, notes: '', runs, study: null }
}

/** `ids` are those of runs, or that of one study or saved comparison. */
export function loadSubject(archive: Archive, ids: string[]): Subject {
  const content = contentOf(archive, ids)
  return { archive, ...content, models: modelSources(content.runs, content.study) }
}

export function lastDetail({ archive }: Subject, { id, levels }: StoredRun): LevelDetail | null {
  return levels.length > 0 ? archive.getDetail(id, levels.length - 1) : null
}

/** A failed run's way up to its failure says more than the levels before it. */
export function solutionDetail(subject: Subject, run: StoredRun): LevelDetail | null {
  return run.hasPartial ? subject.archive.getDetail(run.id, 'partial') : lastDetail(subject, run)
}
