import { binRuns, binStudy, emptyBin, restoreRuns, restoreStudy } from './bin.ts'
import { letGoOfAll } from './claims.ts'
import { deleteComparison, listComparisons, readComparison, saveComparison } from './comparisons.ts'
import { dependents } from './dependents.ts'
import { listDrafts, readDraft, writeDraft } from './drafts.ts'
import { editRuns } from './edit.ts'
import { readEnvelope } from './envelopes.ts'
import { resolveAny, resolveId } from './ids.ts'
import { connect } from './open.ts'
import { BLOCKING_MS, OPENING_MS } from './patience.ts'
import { facets, queryIds, queryRuns } from './query.ts'
import { readRun, readRunDetail } from './runs.ts'
import { readSetting, writeSetting } from './settings.ts'
import { editStudy, listStudies, readStudy } from './studies.ts'
import type { Archive } from './types.ts'
import { watch } from './watch.ts'

export { ArchiveError } from './errors.ts'
export type { Archive } from './types.ts'

/**
 * Opens an archive, making it and its folder on first use, and marks the runs of dead processes as interrupted. Unless
 * it is `blocking`, a call that meets a lock soon throws a `BusyError`, to be tried again `patiently`.
 */
export function openArchive(path: string, { blocking = true } = {}): Archive {
  const { connection, close } = connect(path, blocking ? undefined : OPENING_MS)
  if (!blocking) connection.db.pragma(`busy_timeout = ${BLOCKING_MS}`)
  const read = <T>(work: () => T): T => connection.read(work)
  const write = <T>(work: () => T): T => connection.writeDurably(work)
  const run = (id: string): string => resolveId(connection, 'run', id)
  const study = (id: string): string => resolveId(connection, 'study', id)
  const comparison = (id: string): string => resolveId(connection, 'comparison', id)

  return {
    path: connection.path,
    connection,

    queryRuns: (query = {}) => read(() => queryRuns(connection, query)),
    runIds: (filter = {}) => read(() => queryIds(connection, filter)),
    facets: ({ bin = false } = {}) => read(() => facets(connection, bin)),
    getRun: (id) => read(() => readRun(connection, run(id))),
    getDetail: (id, level) => read(() => readRunDetail(connection, run(id), level)),
    getEnvelope: (id) => read(() => readEnvelope(connection, run(id))),
    editRuns: (ids, edit) => write(() => editRuns(connection, ids, edit)),
    deleteRuns: (ids) => write(() => binRuns(connection, ids)),
    restoreRuns: (ids) => write(() => restoreRuns(connection, ids)),
    dependents: (ids) => read(() => dependents(connection, ids)),
    emptyBin: (ids) => write(() => emptyBin(connection, ids)),

    listStudies: ({ bin = false } = {}) => read(() => listStudies(connection, bin)),
    getStudy: (id) => read(() => readStudy(connection, study(id))),
    editStudy: (id, edit) => write(() => editStudy(connection, study(id), edit)),
    deleteStudy: (id) => write(() => binStudy(connection, study(id))),
    restoreStudy: (id) => write(() => restoreStudy(connection, study(id))),

    listComparisons: () => read(() => listComparisons(connection)),
    getComparison: (id) => read(() => readComparison(connection, comparison(id))),
    saveComparison: (given) => write(() => saveComparison(connection, given)),
    deleteComparison: (id) => write(() => deleteComparison(connection, comparison(id))),

    resolve: (id) => read(() => resolveAny(connection, id)),
    getSetting: (key) => read(() => readSetting(connection, key)),
    setSetting: (key, value) => connection.writeQuietly(() => writeSetting(connection, key, value)),
    listDrafts: () => read(() => listDrafts(connection)),
    getDraft: (id) => read(() => readDraft(connection, id)),
    keepDraft: (id, draft) => connection.writeQuietly(() => writeDraft(connection, id, draft)),

    // Loaded on demand, so that other commands start without zlib and the schema library.
    exportFile: async (ids, file) => (await import('./export.ts')).exportFile(connection, ids, file),
    exportBytes: async (ids) => (await import('./export.ts')).exportBytes(connection, ids),
    importFiles: async (paths) => (await import('./import.ts')).importFiles(connection, paths),
    importBytes: async (bytes, name) => (await import('./import.ts')).importBytes(connection, bytes, name),

    watch: (onChange) => watch(connection, onChange),
    close() {
      if (!connection.db.open) return
      letGoOfAll(connection)
      close()
    },
  }
}
