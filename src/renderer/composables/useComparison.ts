import { computed, type ComputedRef } from 'vue'
import { useRoute, useRouter } from 'vue-router'
import type { ComparedRun } from '../../shared/figures/comparison.ts'
import type { Comparison } from '../../shared/records.ts'
import type { LevelDetail } from '../../solver/types.ts'
import CaptionDialog, { type Caption } from '../components/ui/CaptionDialog.vue'
import { api, NotFound, read } from '../lib/api.ts'
import { MOST_COMPARED } from '../lib/comparing.ts'
import { queryList } from '../lib/run-query.ts'
import { useDialogs } from './useDialogs.ts'
import { useNotices } from './useNotices.ts'
import { useResource, type Resource } from './useResource.ts'
import { finalLevel, loadDetail, loadRun } from './useRun.ts'

interface Loaded {
  saved: Comparison | null
  compared: ComparedRun[]
  /** How many of the runs in the address the archive does not have. */
  gone: number
}

export interface ComparisonControls extends Resource<Loaded> {
  ids: ComputedRef<string[]>
  add: (id: string) => Promise<unknown>
  remove: (id: string) => Promise<unknown>
  /** Asks for a name, and saves. */
  describe: () => Promise<void>
}

/** The saved comparison of this id or, without one, the runs that the address lists. */
export function useComparison(id?: string): ComparisonControls {
  const route = useRoute()
  const router = useRouter()
  const dialogs = useDialogs()
  const { say, guarded } = useNotices()
  const listed = (): string[] => [...new Set(queryList(route.query.run))]
  const details = new Map<string, LevelDetail | null>()

  async function loadCompared(runId: string): Promise<ComparedRun | null> {
    const run = await loadRun(runId).catch((error: unknown) =>
      error instanceof NotFound ? null : Promise.reject(error),
    )
    if (!run) return null
    const key = `${run.id} ${finalLevel(run)}`
    if (!details.has(key)) details.set(key, await loadDetail(run.id, finalLevel(run)))
    return { run, detail: details.get(key) ?? null }
  }

  const resource = useResource(
    async () => {
      const saved = id ? await read(api.comparisons[':id'].$get({ param: { id } })) : null
      const runIds = (saved?.runIds ?? listed()).slice(0, MOST_COMPARED)
      const compared = (await Promise.all(runIds.map(loadCompared))).filter((one) => one !== null)
      return { saved, compared, gone: runIds.length - compared.length }
    },
    { key: listed },
  )
  const ids = computed(() => resource.data.value?.compared.map(({ run }) => run.id) ?? [])

  /** Changes the list as the archive has it now, which may be longer than what is shown. */
  const change = guarded(async (changed: (runIds: string[]) => string[]) => {
    const saved = id && (await read(api.comparisons[':id'].$get({ param: { id } })))
    if (saved) await api.comparisons.$post({ json: { ...saved, runIds: changed(saved.runIds) } })
    else await router.replace({ query: { ...route.query, run: changed(ids.value) } })
    return true
  })

  async function remove(runId: string): Promise<void> {
    const place = ids.value.indexOf(runId)
    const { name } = resource.data.value!.compared[place].run
    if (!(await change((runIds) => runIds.filter((other) => other !== runId)))) return
    const undo = (): unknown => change((runIds) => [...new Set(runIds.toSpliced(place, 0, runId))])
    say(`“${name}” was taken out.`, { label: 'Undo', run: undo })
  }

  function describe(): Promise<void> {
    const { id: savedId, name = '', notes = '', runIds = ids.value } = resource.data.value?.saved ?? {}
    async function save(caption: Caption): Promise<void> {
      const stored = await read(api.comparisons.$post({ json: { ...caption, id: savedId, runIds } }))
      await router.replace({ path: `/comparisons/${stored.id}`, query: { ...route.query, run: undefined } })
    }
    return dialogs.open(CaptionDialog, {
      title: savedId ? 'Name and notes' : 'Save the comparison',
      caption: { name, notes },
      save,
    })
  }

  return { ...resource, ids, add: (runId) => change((runIds) => [...runIds, runId]), remove, describe }
}
