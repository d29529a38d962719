import { refDebounced } from '@vueuse/core'
import { computed, reactive, type ComputedRef } from 'vue'
import { REPORT_SECTIONS, type ReportFormat, type ReportOptions } from '../../shared/report/types.ts'
import { api } from '../lib/api.ts'
import { safeFileName, saveFile } from '../lib/files.ts'
import { NEVER, useResource, type Resource } from './useResource.ts'
import { fileStem, type Subject } from './useSubject.ts'

const PREVIEW_DELAY_MS = 500

export interface ReportControls {
  form: { title: string; notes: string; sections: string[]; format: ReportFormat }
  /** The HTML report itself. */
  preview: Resource<{ html: string; options: ReportOptions }>
  outdated: ComputedRef<boolean>
  save: () => Promise<void>
}

export function useReport(subject: Subject): ReportControls {
  const { kind, ids, name, notes = '', reference, referenceRun, view } = subject
  const sections = REPORT_SECTIONS[kind].map(({ id }) => id)
  const form = reactive<ReportControls['form']>({ title: name, notes, sections, format: 'pdf' })
  const options = computed<ReportOptions>(() => ({
    title: form.title.trim() || undefined,
    notes: form.notes,
    sections: [...form.sections],
    reference,
    referenceRun,
    view,
  }))
  const render = (format: ReportFormat): Promise<Response> =>
    api.report.$post({ json: { ids, format, ...options.value } })

  const settled = refDebounced(options, PREVIEW_DELAY_MS)
  const preview = useResource(async () => ({ options: options.value, html: await (await render('html')).text() }), {
    key: () => settled.value,
    staleOn: NEVER,
  })
  const outdated = computed(() => JSON.stringify(preview.data.value?.options) !== JSON.stringify(options.value))

  async function save(): Promise<void> {
    const { format, title } = form
    saveFile(await (await render(format)).blob(), safeFileName(fileStem(subject, title.trim() || name), format))
  }

  return { form, preview, outdated, save }
}
