import { computed, type ComputedRef } from 'vue'
import { useRoute, useRouter } from 'vue-router'
import type { ComparedRun } from '../../shared/figures/comparison.ts'
import type { Comparison } from '../../shared/records.ts'
import type { LevelDetail } from '../../solver/types.ts'
import CaptionDialog, { type Caption } from '../components/ui/CaptionDialog.vue'
import { api, read } from '../lib/api.ts'
import { compareAddress, MOST_COMPARED } from '../lib/comparing.ts'
import { queryList } from '../lib/run-query.ts'
import { useDialogs } from './useDialogs.ts'
import { useNotices } from './useNotices.ts'
import { useResource, type Resource } from './useResource.ts'
import { finalLevel, loadDetail, loadRun } from './useRun.ts'

export interface ComparisonControls extends Resource<{ saved: Comparison | null; compared: ComparedRun[] }> {
  ids: ComputedRef<string[]>
  setRuns: (ids: string[]) => Promise<unknown>
  /** Asks for a name, and saves. */
  describe: () => Promise<void>
}

/** The saved comparison of this id or, without one, the runs that the address lists. */
export function useComparison(id?: string): ComparisonControls {
  const route = useRoute()
  const router = useRouter()
  const dialogs = useDialogs()
  const listed = (): string[] => [...new Set(queryList(route.query.run))]
  const details = new Map<string, LevelDetail | null>()

  async function loadCompared(runId: string): Promise<ComparedRun> {
    const run = await loadRun(runId)
    const key = `${run.id} ${finalLevel(run)}`
    if (!details.has(key)) details.set(key, await loadDetail(run.id, finalLevel(run)))
    return { run, detail: details.get(key) ?? null }
  }

  const resource = useResource(
    async () => {
      const saved = id ? await read(api.comparisons[':id'].$get({ param: { id } })) : null
      const runIds = (saved?.runIds ?? listed()).slice(0, MOST_COMPARED)
      return { saved, compared: await Promise.all(runIds.map(loadCompared)) }
    },
    { key: listed },
  )
  const ids = computed(() => resource.data.value?.compared.map(({ run }) => run.id) ?? [])

  const setRuns = useNotices().guarded(async (runIds: string[]) => {
    const saved = resource.data.value?.saved
    await (saved ? api.comparisons.$post({ json: { ...saved, runIds } }) : router.replace(compareAddress(runIds)))
  })

  function describe(): Promise<void> {
    const { id: savedId, name = '', notes = '', runIds = ids.value } = resource.data.value?.saved ?? {}
    async function save(caption: Caption): Promise<void> {
      const stored = await read(api.comparisons.$post({ json: { ...caption, id: savedId, runIds } }))
      await router.replace(`/comparisons/${stored.id}`)
    }
    return dialogs.open(CaptionDialog, {
      title: savedId ? 'Name and notes' : 'Save the comparison',
      caption: { name, notes },
      save,
    })
  }

  return { ...resource, ids, setRuns, describe }
}
