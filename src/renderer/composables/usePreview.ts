import { refDebounced } from '@vueuse/core'
import {
  computed,
  onWatcherCleanup,
  ref,
  shallowRef,
  toRaw,
  watch,
  type ComputedRef,
  type Ref,
  type ShallowRef,
} from 'vue'
import type { CheckReport, Diagnostic } from '../../solver/types.ts'
import type { AnalysisRequest, DraftAnalysis } from '../editor/analysis-worker.ts'
import AnalysisWorker from '../editor/analysis-worker.ts?worker'
import { api, messageOf, read } from '../lib/api.ts'
import { useDraft } from './useDraft.ts'
import { useWorker } from './useWorker.ts'

/** Errors wait for a pause in typing; the orbit, which costs more, for a longer one. */
const ANALYSIS_DELAY_MS = 150
const CHECK_DELAY_MS = 200

function useAnalysis(): ShallowRef<DraftAnalysis | undefined> {
  const settled = refDebounced(useDraft().draft, ANALYSIS_DELAY_MS)
  return useWorker<AnalysisRequest, DraftAnalysis>(new AnalysisWorker(), () => toRaw(settled.value))
}

export interface Check {
  /** Null while the model has errors. */
  report: ShallowRef<CheckReport | null>
  /** The report is of an earlier text, or there is none yet. */
  pending: Ref<boolean>
  error: Ref<string | null>
}

/** What the start of the motion shows, from a worker of the server. */
function useCheck(analysis: () => DraftAnalysis | undefined): Check {
  const check: Check = { report: shallowRef(null), pending: ref(false), error: ref(null) }
  const question = computed(() => {
    const { valid, modelText = '', overrides } = analysis() ?? {}
    return valid ? { modelText, overrides } : null
  })

  async function ask(json: NonNullable<typeof question.value>, signal: AbortSignal): Promise<void> {
    const answer = await read(api.check.$post({ json }, { init: { signal } })).catch(messageOf)
    if (signal.aborted) return
    check.report.value = typeof answer === 'string' ? null : answer
    check.error.value = typeof answer === 'string' ? answer : null
    check.pending.value = false
  }

  function schedule(): void {
    const json = question.value
    check.pending.value = json !== null
    check.error.value = null
    if (!json) return void (check.report.value = null)
    const controller = new AbortController()
    const timer = setTimeout(() => ask(json, controller.signal), CHECK_DELAY_MS)
    onWatcherCleanup(() => {
      clearTimeout(timer)
      controller.abort()
    })
  }

  watch(() => JSON.stringify(question.value), schedule, { immediate: true, flush: 'sync' })
  return check
}

export interface Preview {
  analysis: ShallowRef<DraftAnalysis | undefined>
  check: Check
  /** Of the analysed text: what reading it found, and what only evaluating it shows, such as a wrong period. */
  problems: ComputedRef<Diagnostic[]>
}

export function usePreview(): Preview {
  const { draft } = useDraft()
  const analysis = useAnalysis()
  const check = useCheck(() => analysis.value)
  const resolving = computed(() => draft.value.form.method === 'resolved')
  const problems = computed(() => {
    const report = check.pending.value ? null : check.report.value
    if (report?.status !== 'invalid') return analysis.value?.diagnostics ?? []
    return report.diagnostics.filter(({ code }) => code !== 'not-periodic' || !resolving.value)
  })
  return { analysis, check, problems }
}
