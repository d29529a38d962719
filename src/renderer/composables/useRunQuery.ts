import { computed, type ComputedRef } from 'vue'
import { useRoute, useRouter } from 'vue-router'
import type { RunSortKey } from '../../shared/records.ts'
import { fromAddress, toAddress, type TableQuery } from '../lib/run-query.ts'

export interface QueryControls {
  query: ComputedRef<TableQuery>
  change: (changes: Partial<TableQuery>) => void
  clear: () => void
  sortBy: (key: RunSortKey) => void
}

export function useRunQuery(): QueryControls {
  const route = useRoute()
  const router = useRouter()
  const query = computed(() => fromAddress(route.query))

  function change(changes: Partial<TableQuery>): void {
    void router.replace({ query: toAddress({ ...query.value, ...changes }) })
  }

  function sortBy(key: RunSortKey): void {
    const { sort } = query.value
    change({
      sort: { key, descending: sort.key === key ? !sort.descending : key === 'createdAt' || key === 'starred' },
    })
  }

  return { query, change, sortBy, clear: () => change({ ...fromAddress({}), sort: query.value.sort }) }
}
