import { useRouter } from 'vue-router'
import type { JobEvent } from '../../shared/activity.ts'
import { resultText } from '../../shared/analysis/result.ts'
import type { RunRequest } from '../../shared/records.ts'
import { api, read } from '../lib/api.ts'
import { perApp } from '../lib/app-state.ts'
import { onAppEvent } from './useEvents.ts'
import { useNotices } from './useNotices.ts'

type Finished = Extract<JobEvent, { type: 'finished' }>

/** Starts runs, and tells of their end if the user is elsewhere by then. */
export const useSolve = perApp(() => {
  const { say, fail } = useNotices()
  const router = useRouter()
  const started = new Set<string>()
  /** A quick run can end before the request that started it is answered. */
  let early: Finished[] | null = null

  function announce({ runId, run, storeError }: Finished): void {
    const path = `/runs/${runId}`
    const here = router.currentRoute.value.path === path
    const result = run.result === null ? '' : `: ${resultText(run)}`
    if (storeError) return void fail(`“${run.name}” ended ${run.status}${result}, but was not stored. ${storeError}`)
    if (run.status === 'invalid') {
      fail(`“${run.name}” cannot be solved, and was not stored. ${run.diagnostics[0]?.message}`)
      if (here) void router.replace('/editor')
    } else if (!here && run.status !== 'cancelled')
      say(`“${run.name}” ${run.status}${result}`, { label: 'Open the run', run: () => router.push(path) })
  }

  async function follow(starting: Promise<{ id: string }>, show: boolean): Promise<void> {
    const ended = (early ??= [])
    try {
      const { id } = await starting
      if (show) await router.push(`/runs/${id}`)
      const end = ended.find(({ runId }) => runId === id)
      if (end) announce(end)
      else started.add(id)
    } finally {
      early = null
    }
  }

  onAppEvent((event) => {
    if (event.type !== 'finished') return
    if (started.delete(event.runId) || (event.storeError && !early)) announce(event)
    else early?.push(event)
  })

  return {
    solve: (json: RunRequest, { show = true } = {}) => follow(read(api.runs.$post({ json })), show),
    rerun: (id: string) => follow(read(api.runs[':id'].rerun.$post({ param: { id } })), true),
  }
})
