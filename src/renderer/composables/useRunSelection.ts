import { shallowRef, type ShallowRef } from 'vue'
import type { RunQuery } from '../../shared/records.ts'
import { api, read } from '../lib/api.ts'
import { perApp } from '../lib/app-state.ts'
import { useNotices } from './useNotices.ts'

type Ids = ShallowRef<Set<string>>

/** The selection outlives a visit to a run, and a change of filters: runs to compare may need two searches. */
export const useSelectedRuns = perApp((): Ids => shallowRef(new Set()))

export interface RunSelection {
  ids: Ids
  /** With `extend`, applies to all rows since the last one that was toggled. */
  toggle: (id: string, index: number, extend: boolean) => Promise<unknown>
  selectAll: () => Promise<unknown>
  clear: () => void
}

export function useRunSelection(query: () => RunQuery): RunSelection {
  const ids: Ids = query().bin ? shallowRef(new Set()) : useSelectedRuns()
  const { guarded } = useNotices()
  let anchor = { query: '', index: 0 }

  async function idsBetween(a: number, b: number): Promise<string[]> {
    const json = { ...query(), offset: Math.min(a, b), limit: Math.abs(a - b) + 1 }
    return (await read(api.runs.query.$post({ json }))).rows.map(({ id }) => id)
  }

  const toggle = guarded(async (id: string, index: number, extend: boolean) => {
    const from = anchor
    const adding = !ids.value.has(id)
    anchor = { query: JSON.stringify(query()), index }
    const changed = new Set(extend && from.query === anchor.query ? await idsBetween(from.index, index) : [id])
    ids.value = new Set(adding ? [...ids.value, ...changed] : [...ids.value].filter((other) => !changed.has(other)))
  })

  const selectAll = guarded(async () => (ids.value = new Set(await read(api.runs.ids.$post({ json: query() })))))

  return { ids, toggle, selectAll, clear: () => (ids.value = new Set()) }
}
