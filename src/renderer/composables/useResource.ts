import { promiseTimeout } from '@vueuse/core'
import { onScopeDispose, ref, shallowRef, watch, type Ref, type ShallowRef } from 'vue'
import type { AppEvent } from '../../main/api/index.ts'
import { messageOf } from '../lib/api.ts'
import { changesArchive, onAppEvent } from './useEvents.ts'

/** The least time between two loads that events set off. A sweep changes the archive many times a second. */
const PAUSE_MS = 250

export interface Resource<T> {
  /** The last answer. It stays until the next arrives, so that a view does not flicker. */
  data: ShallowRef<T | undefined>
  error: Ref<string | null>
  reload: () => Promise<void>
}

interface ResourceOptions {
  /** The resource loads again whenever this plain value changes. */
  key?: () => unknown
  /** Which events make it stale: by default, any change of the archive. */
  staleOn?: (event: AppEvent) => boolean
}

export const NEVER = (): boolean => false

/** Something that the server knows, kept up to date. */
export function useResource<T>(load: () => Promise<T>, options: ResourceOptions = {}): Resource<T> {
  const { key = () => null, staleOn = changesArchive } = options
  const data = shallowRef<T>()
  const error = ref<string | null>(null)
  let latest = 0
  let shown = ''
  let refreshing = false
  let stale = false

  async function reload(): Promise<void> {
    const turn = ++latest
    try {
      const answer = await load()
      if (turn !== latest) return
      // An equal answer keeps its identity, so that charts are not drawn again for nothing.
      const text = JSON.stringify(answer)
      if (text !== shown) data.value = answer
      shown = text
      error.value = null
    } catch (failure) {
      if (turn === latest) error.value = messageOf(failure)
    }
  }

  let loading = reload()

  async function refresh(): Promise<void> {
    stale = true
    if (refreshing) return
    refreshing = true
    for (await loading; stale; await loading) {
      stale = false
      const start = performance.now()
      await reload()
      // A large study takes long to load, and must leave the server and the page time for other work.
      await promiseTimeout(Math.max(PAUSE_MS, 2 * (performance.now() - start)))
    }
    refreshing = false
  }

  watch(
    () => JSON.stringify(key()),
    () => (loading = reload()),
  )
  onAppEvent((event) => staleOn(event) && refresh())
  onScopeDispose(() => (stale = false))
  return { data, error, reload }
}
