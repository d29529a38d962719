import type { Draft, DraftRow } from '../../shared/drafts.ts'
import type {
  Comparison,
  Dependents,
  ExportSummary,
  ImportSummary,
  RunEdit,
  RunFacets,
  RunFilter,
  RunPage,
  RunQuery,
  StoredRun,
  Study,
  StudyRow,
} from '../../shared/records.ts'
import type { LevelDetail } from '../../solver/types.ts'
import type { Connection } from './connection.ts'

/** An open archive. Any id may be given by a unique prefix. Every failure is an `ArchiveError` with a message for the user. */
export interface Archive {
  readonly path: string
  /** For the job queue, which records runs through it. */
  readonly connection: Connection

  queryRuns(query?: RunQuery): RunPage
  /** The ids of all that a filter lets through, newest first. */
  runIds(filter?: RunFilter): string[]
  facets(filter?: { bin?: boolean }): RunFacets
  /** Finds runs in the bin too. */
  getRun(id: string): StoredRun
  /** `level` counts from 0; `partial` is what a failed run left. */
  getDetail(id: string, level: number | 'partial'): LevelDetail
  /** As JSON, which only a worker need take the time to read. Null for a run that has none. */
  getEnvelope(id: string): string | null
  editRuns(ids: string[], edit: RunEdit): void
  /** Moves runs to the bin, and has those that are under way cancelled. */
  deleteRuns(ids: string[]): void
  restoreRuns(ids: string[]): void
  /** What deleting these runs, or else all in the bin, would touch. */
  dependents(ids?: string[]): Dependents
  /** Deletes for good the given runs of the bin, or all that is in it. Gives the number of runs. */
  emptyBin(ids?: string[]): number

  /** Newest first. */
  listStudies(filter?: { bin?: boolean }): StudyRow[]
  getStudy(id: string): Study
  editStudy(id: string, edit: { name?: string; notes?: string }): void
  /** Moves a study and its runs to the bin, and has it stopped. */
  deleteStudy(id: string): void
  restoreStudy(id: string): void

  listComparisons(): Comparison[]
  getComparison(id: string): Comparison
  /** With an id, replaces that comparison. */
  saveComparison(comparison: { id?: string; name: string; notes?: string; runIds: string[] }): Comparison
  deleteComparison(id: string): void

  /** What an id names, for commands that take any kind. */
  resolve(id: string): { kind: 'run' | 'study' | 'comparison'; id: string }

  /** JSON values by key, such as the theme. Null stands for no value. */
  getSetting(key: string): unknown
  setSetting(key: string, value: unknown): void
  /** The latest first. */
  listDrafts(): DraftRow[]
  getDraft(id: string): Draft
  keepDraft(id: string, draft: Draft): void

  /** Writes runs, studies and comparisons to a file, whole or not at all. */
  exportFile(ids: string[] | 'all', path: string): Promise<ExportSummary>
  exportBytes(ids: string[] | 'all'): Promise<Uint8Array>
  /** Takes exports and archives. If one file is refused, nothing is imported. */
  importFiles(paths: string[]): Promise<ImportSummary>
  importBytes(bytes: Uint8Array, fileName: string): Promise<ImportSummary>

  /** Calls back soon after this process or another has written runs, studies or comparisons. Gives the way to stop. */
  watch(onChange: () => void): () => void
  close(): void
}
