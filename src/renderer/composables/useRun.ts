import { computed, type ComputedRef } from 'vue'
import type { StoredRun } from '../../shared/records.ts'
import type { LevelDetail } from '../../solver/types.ts'
import { api, read } from '../lib/api.ts'
import { changesArchive } from './useEvents.ts'
import { NEVER, useResource, type Resource } from './useResource.ts'

export type LevelChoice = number | 'partial' | null

export function loadRun(id: string): Promise<StoredRun> {
  return read(api.runs[':id'].$get({ param: { id } }))
}

export async function loadDetail(id: string, level: LevelChoice): Promise<LevelDetail | null> {
  return level === null ? null : read(api.runs[':id'].levels[':level'].$get({ param: { id, level: String(level) } }))
}

/** The level that shows a run's solution: what it left when it failed, else its last. */
export function finalLevel({ hasPartial, levels }: StoredRun): LevelChoice {
  if (hasPartial) return 'partial'
  return levels.length > 0 ? levels.length - 1 : null
}

export function useRun(id: string): Resource<StoredRun> {
  return useResource(() => loadRun(id), {
    staleOn: (event) => changesArchive(event) || (event.type === 'level' && event.runId === id),
  })
}

export interface DetailResource extends Omit<Resource<unknown>, 'data'> {
  /** Says which level it is of, since the one asked for may still be on its way. */
  loaded: ComputedRef<{ level: LevelChoice; detail: LevelDetail } | null>
}

/** A stored level never changes. */
export function useDetail(id: string, level: () => LevelChoice): DetailResource {
  const { data, ...rest } = useResource(
    async () => {
      const asked = level()
      const detail = await loadDetail(id, asked)
      return detail && { level: asked, detail }
    },
    { key: level, staleOn: NEVER },
  )
  return { loaded: computed(() => data.value ?? null), ...rest }
}
