import { useMediaQuery } from '@vueuse/core'
import { computed } from 'vue'
import { perApp } from '../lib/app-state.ts'
import { COLUMNS, DEFAULT_COLUMNS, NARROW_COLUMNS, parameterColumn } from '../lib/run-columns.ts'
import { useSetting } from './useSetting.ts'

const PARAMETER = 'parameter:'

export const useRunColumns = perApp(() => {
  const chosen = useSetting<string[] | null>('columns', null)
  const narrow = useMediaQuery('(width < 1360px)')
  const keys = computed({
    get: () => chosen.value ?? (narrow.value ? NARROW_COLUMNS : DEFAULT_COLUMNS),
    set: (value) => (chosen.value = value),
  })

  /** Parameters stand next to the result that they explain. */
  const columns = computed(() => {
    const parameters = keys.value
      .filter((key) => key.startsWith(PARAMETER))
      .map((key) => parameterColumn(key.slice(PARAMETER.length)))
    return COLUMNS.flatMap((column) => [
      ...(column.key === 'result' ? parameters : []),
      ...(keys.value.includes(column.key) ? [column] : []),
    ])
  })

  return { keys, columns, reset: () => (chosen.value = null) }
})
