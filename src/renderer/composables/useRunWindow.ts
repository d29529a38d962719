import { useVirtualizer } from '@tanstack/vue-virtual'
import { computed, shallowRef, watch, type ComputedRef, type Ref } from 'vue'
import type { RunQuery, RunRow } from '../../shared/records.ts'
import { api, read } from '../lib/api.ts'
import { perApp } from '../lib/app-state.ts'
import { useResource } from './useResource.ts'

export const ROW_HEIGHT = 36
/** Rows are fetched in whole blocks, so that scrolling asks once a block and not once a row. */
const BLOCK = 40
const OVERSCAN = 8

export interface RunWindow {
  /** Undefined until the first answer. */
  total: Ref<number | undefined>
  /** The rows in view. A row whose block is on its way has no run yet. */
  rows: ComputedRef<{ index: number; run?: RunRow }[]>
  error: Ref<string | null>
  reload: () => Promise<void>
}

/** Where the table was scrolled to when a run was opened from it. */
const useLastPlace = perApp(() => ({ query: '', top: 0 }))

/** The part of the run table that is in view: only it is fetched, and only it is drawn. */
export function useRunWindow(scroller: Readonly<Ref<HTMLElement | null>>, query: () => RunQuery): RunWindow {
  const total = shallowRef<number>()
  const lastPlace = useLastPlace()
  const queryText = (): string => JSON.stringify(query())
  const virtualizer = useVirtualizer(
    computed(() => ({
      count: total.value ?? 0,
      getScrollElement: () => scroller.value,
      estimateSize: () => ROW_HEIGHT,
      overscan: OVERSCAN,
      onChange: ({ scrollOffset, isScrolling }: { scrollOffset: number | null; isScrolling: boolean }) =>
        isScrolling && Object.assign(lastPlace, { query: queryText(), top: scrollOffset }),
    })),
  )
  const indices = computed(() => virtualizer.value.getVirtualItems().map(({ index }) => index))

  function blocks(): { offset: number; limit: number } {
    const [first, last] = [0, -1].map((end) => Math.floor((indices.value.at(end) ?? 0) / BLOCK))
    return { offset: first * BLOCK, limit: (last - first + 1) * BLOCK }
  }

  const { data, error, reload } = useResource(
    async () => {
      const json = { ...query(), ...blocks() }
      return { offset: json.offset, ...(await read(api.runs.query.$post({ json }))) }
    },
    { key: () => [query(), blocks()] },
  )

  watch(data, (page) => (total.value = page?.total))
  watch(queryText, () => scroller.value?.scrollTo({ top: 0 }))
  watch(scroller, (element) => lastPlace.query === queryText() && element?.scrollTo({ top: lastPlace.top }), {
    flush: 'post',
  })

  const rows = computed(() =>
    indices.value.map((index) => ({ index, run: data.value?.rows[index - data.value.offset] })),
  )
  return { total, rows, error, reload }
}
