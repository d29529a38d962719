import { createEventHook, useDocumentVisibility } from '@vueuse/core'
import { computed, inject, onWatcherCleanup, ref, watch } from 'vue'
import type { AppEvent } from '../../main/api/index.ts'
import { perApp } from '../lib/app-state.ts'
import { STARTUP } from '../lib/startup.ts'

/** The one stream on which progress, changes of the archive and menu commands arrive. */
export const useEventStream = perApp(() => {
  const { door } = inject(STARTUP)!.about
  const events = createEventHook<[AppEvent]>()
  const lost = ref(false)
  const visibility = useDocumentVisibility()
  // A browser allows six connections to a server, so hidden tabs must not hold theirs.
  const wanted = computed(() => door === 'desktop' || visibility.value === 'visible')

  function listen(): void {
    if (!wanted.value) return
    const source = new EventSource('/api/events')
    source.onopen = () => (lost.value = false)
    source.onerror = () => (lost.value = true)
    source.onmessage = ({ data }: MessageEvent<string>) => events.trigger(JSON.parse(data))
    onWatcherCleanup(() => source.close())
  }

  watch(wanted, listen, { immediate: true })
  return { lost, on: events.on }
})

/** Listens for as long as the caller's scope lives. */
export function onAppEvent(listener: (event: AppEvent) => void): void {
  useEventStream().on(listener)
}

/** After a reconnection anything may have changed. */
export function changesArchive({ type }: AppEvent): boolean {
  return type === 'changed' || type === 'connected'
}
