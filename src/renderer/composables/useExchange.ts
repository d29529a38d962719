import { defineAsyncComponent } from 'vue'
import { useRouter } from 'vue-router'
import { countOf, formatCount } from '../../shared/format.ts'
import type { ImportSummary } from '../../shared/records.ts'
import { api, read } from '../lib/api.ts'
import { perApp } from '../lib/app-state.ts'
import { chooseFiles, safeFileName, saveFile, tryEach } from '../lib/files.ts'
import { useDialogs } from './useDialogs.ts'
import { useNotices } from './useNotices.ts'
import { fileStem, type Subject } from './useSubject.ts'

export const ARCHIVE_EXTENSIONS = ['.twoscale', '.sqlite', '.sqlite3', '.db']

const ReportDialog = defineAsyncComponent(() => import('../components/reports/ReportDialog.vue'))

function describeImport({ runs, studies, comparisons, updated, skipped, binned }: ImportSummary): string {
  const added = [
    runs > 0 && countOf(runs, 'run'),
    studies > 0 && (studies === 1 ? '1 study' : `${studies} studies`),
    comparisons > 0 && countOf(comparisons, 'comparison'),
  ].filter(Boolean)
  const parts = [
    added.length > 0 ? `added ${added.join(', ')}` : updated === 0 && 'nothing new',
    updated > 0 && `${countOf(updated, 'run')} brought up to date`,
    skipped > 0 && `${countOf(skipped, 'run')} already here`,
    binned > 0 && `${formatCount(binned)} in the bin`,
  ]
  return parts.filter(Boolean).join('; ')
}

/** The ways in which runs leave and enter the archive. */
export const useExchange = perApp(() => {
  const { say, guarded } = useNotices()
  const dialogs = useDialogs()
  const router = useRouter()

  /** Without a subject, exports the whole archive. */
  const exportSubject = guarded(async (subject: Subject | null) => {
    const response = await api.export.$post({ json: { ids: subject?.ids ?? 'all' } })
    saveFile(await response.blob(), safeFileName(subject ? fileStem(subject) : 'all runs', 'twoscale'))
  })

  async function importFile(file: File): Promise<void> {
    const init = { body: await file.arrayBuffer() }
    const summary = await read(api.import.$post({ query: { name: file.name } }, { init }))
    const place = summary.binned > 0 ? 'bin' : summary.studies > 0 ? 'studies' : 'runs'
    say(`${file.name}: ${describeImport(summary)}.`, {
      label: `Show the ${place}`,
      run: () => router.push(`/${place}`),
    })
  }

  const importFiles = guarded((files: File[]) => tryEach(files, importFile))

  async function chooseAndImport(): Promise<void> {
    await importFiles(await chooseFiles({ accept: ARCHIVE_EXTENSIONS.join(), multiple: true }))
  }

  function report(subject: Subject | null): void {
    if (subject) void dialogs.open(ReportDialog, { subject })
    else say('Open a run, a comparison or a study, or select runs, to make a report of it.')
  }

  return { exportSubject, importFiles, chooseAndImport, report }
})
