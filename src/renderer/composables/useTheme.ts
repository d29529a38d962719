import { usePreferredDark } from '@vueuse/core'
import { computed, watchEffect } from 'vue'
import type { Theme } from '../../shared/charts/palette.ts'
import { perApp } from '../lib/app-state.ts'
import { useSetting } from './useSetting.ts'

export const useTheme = perApp(() => {
  const dark = usePreferredDark()
  const choice = useSetting<Theme | 'system'>('theme', 'system')
  const system = computed<Theme>(() => (dark.value ? 'dark' : 'light'))
  const theme = computed(() => (choice.value === 'system' ? system.value : choice.value))
  watchEffect(() => (document.documentElement.dataset.theme = theme.value))

  /** Coming back to the system's theme means following it again. */
  function toggle(): void {
    const other = theme.value === 'dark' ? 'light' : 'dark'
    choice.value = other === system.value ? 'system' : other
  }

  return { theme, toggle }
})
