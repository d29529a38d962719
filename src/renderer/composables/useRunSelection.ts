import { computed, shallowRef, type ComputedRef, type ShallowRef } from 'vue'
import type { RunQuery } from '../../shared/records.ts'
import { api, read } from '../lib/api.ts'
import { perApp } from '../lib/app-state.ts'
import { useNotices } from './useNotices.ts'
import { useResource } from './useResource.ts'

type Ids = ShallowRef<Set<string>>

/** The selection outlives a visit to a run, and a change of filters: runs to compare may need two searches. */
export const useSelectedRuns = perApp((): Ids => shallowRef(new Set()))

export interface RunSelection {
  ids: Ids
  /** With `extend`, applies to all rows since the last one that was toggled. */
  toggle: (id: string, index: number, extend: boolean) => Promise<unknown>
  /** Adds the runs that the filters let through, or takes them out. Those gathered by other searches stay. */
  setShown: (selected: boolean) => Promise<unknown>
  /** How many of the selected runs the filters hide. */
  hidden: ComputedRef<number>
  /** The same, asked afresh. */
  countHidden: () => Promise<number>
  clear: () => void
}

export function useRunSelection(query: () => RunQuery): RunSelection {
  const ids: Ids = query().bin ? shallowRef(new Set()) : useSelectedRuns()
  const { guarded } = useNotices()
  let anchor = { query: '', index: 0 }

  const matching = async (json: RunQuery): Promise<Set<string>> => new Set(await read(api.runs.ids.$post({ json })))

  function apply(changed: Set<string>, adding: boolean): void {
    ids.value = new Set(adding ? [...ids.value, ...changed] : [...ids.value].filter((other) => !changed.has(other)))
  }

  async function idsBetween(a: number, b: number): Promise<string[]> {
    const json = { ...query(), offset: Math.min(a, b), limit: Math.abs(a - b) + 1 }
    return (await read(api.runs.query.$post({ json }))).rows.map(({ id }) => id)
  }

  const toggle = guarded(async (id: string, index: number, extend: boolean) => {
    const from = anchor
    const adding = !ids.value.has(id)
    anchor = { query: JSON.stringify(query()), index }
    apply(new Set(extend && from.query === anchor.query ? await idsBetween(from.index, index) : [id]), adding)
  })

  const setShown = guarded(async (adding: boolean) => apply(await matching(query()), adding))

  /** A run leaves the selection when it leaves this view for good: to or from the bin, here or in another process. */
  async function prune(): Promise<string[]> {
    const selected = [...ids.value]
    if (selected.length === 0) return []
    const [present, shown] = await Promise.all([matching({ bin: query().bin }), matching(query())])
    const gone = selected.filter((id) => !present.has(id))
    if (gone.length > 0) apply(new Set(gone), false)
    return selected.filter((id) => present.has(id) && !shown.has(id))
  }

  // Only a change of the filters or of the archive can hide a run: one that is ticked is in view.
  const { data: hiddenIds } = useResource(prune, { key: query })
  const hidden = computed(() => hiddenIds.value?.filter((id) => ids.value.has(id)).length ?? 0)

  return {
    ids,
    toggle,
    setShown,
    hidden,
    countHidden: async () => (await prune()).length,
    clear: () => (ids.value = new Set()),
  }
}
