import { computed } from 'vue'
import { api, read } from '../lib/api.ts'
import { perApp } from '../lib/app-state.ts'
import { useNotices } from './useNotices.ts'
import { useResource } from './useResource.ts'

/** The runs and studies that are under way, in this process or another. */
export const useQueue = perApp(() => {
  const notices = useNotices()
  const { data } = useResource(() => read(api.queue.$get()), { staleOn: ({ type }) => type !== 'menu' })
  const runs = computed(() => data.value?.runs ?? [])
  const studies = computed(() => data.value?.studies.filter(({ state }) => state === 'running') ?? [])
  /** A study stands for its runs. */
  const singleRuns = computed(() => runs.value.filter((run) => !studies.value.some(({ id }) => id === run.studyId)))

  return {
    runs,
    singleRuns,
    studies,
    cancelRun: notices.guarded((id: string) => api.runs[':id'].cancel.$post({ param: { id } })),
    cancelStudy: notices.guarded((id: string) => api.studies[':id'].cancel.$post({ param: { id } })),
  }
})
