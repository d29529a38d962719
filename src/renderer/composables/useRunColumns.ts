import { useMediaQuery } from '@vueuse/core'
import { computed } from 'vue'
import { perApp } from '../lib/app-state.ts'
import { COLUMNS, DEFAULT_COLUMNS, goalColumn, NARROW_COLUMNS, parameterColumn } from '../lib/run-columns.ts'
import { useSetting } from './useSetting.ts'

export const useRunColumns = perApp(() => {
  const chosen = useSetting<string[] | null>('columns', null)
  const narrow = useMediaQuery('(width < 1360px)')
  const keys = computed({
    get: () => chosen.value ?? (narrow.value ? NARROW_COLUMNS : DEFAULT_COLUMNS),
    set: (value) => (chosen.value = value),
  })

  /** Parameters stand next to the result that they explain, and single goals after it. */
  const columns = computed(() => {
    const named = (prefix: string): string[] =>
      keys.value.filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length))
    return COLUMNS.flatMap((column) => [
      ...(column.key === 'result' ? named('parameter:').map(parameterColumn) : []),
      ...(keys.value.includes(column.key) ? [column] : []),
      ...(column.key === 'errorBar' ? named('goal:').map(goalColumn) : []),
    ])
  })

  return { keys, columns, reset: () => (chosen.value = null) }
})
