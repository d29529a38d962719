import { useTimeoutFn } from '@vueuse/core'
import { shallowRef, watch, type ShallowRef } from 'vue'
import { useRoute, useRouter } from 'vue-router'
import type { View } from '../../shared/view/view.ts'
import { addressOf, viewIn } from '../lib/view-address.ts'

/** A wheel changes the view many times a second, and browsers refuse to change their address as often. */
const SETTLE_MS = 150

/** The view in the address. A change shows at once, and reaches the address soon after. */
export function useView(): { view: ShallowRef<View>; change: (changes: View) => void } {
  const route = useRoute()
  const router = useRouter()
  const { path } = route
  const view = shallowRef(viewIn(route.query))
  const write = (): unknown =>
    route.path === path && router.replace({ query: { ...route.query, ...addressOf(view.value) } })
  const writing = useTimeoutFn(write, SETTLE_MS, { immediate: false })
  watch(
    () => route.query,
    (query) => route.path === path && !writing.isPending.value && (view.value = viewIn(query)),
  )

  function change(changes: View): void {
    view.value = { ...view.value, ...changes }
    writing.start()
  }

  return { view, change }
}
