import { useEventListener, useTimeoutFn } from '@vueuse/core'
import { inject, shallowRef, watch, type ShallowRef } from 'vue'
import { api, messageOf } from '../lib/api.ts'
import { STARTUP, type SettingKey } from '../lib/startup.ts'
import { useNotices } from './useNotices.ts'

const DELAY_MS = 200

/** A value that the archive keeps from one start to the next. Replace it to change it. */
export function useSetting<T>(key: SettingKey, initial: T): ShallowRef<T> {
  const notices = useNotices()
  const setting = shallowRef(inject(STARTUP)!.settings[key] ?? initial) as ShallowRef<T>
  let failing = false

  async function save(keepalive = false): Promise<void> {
    try {
      await api.settings[':key'].$put({ param: { key }, json: { value: setting.value } }, { init: { keepalive } })
      failing = false
    } catch (error) {
      if (!failing) notices.fail(`The ${key} could not be kept for the next start. ${messageOf(error)}`)
      failing = true
    }
  }

  const timer = useTimeoutFn(save, DELAY_MS, { immediate: false })
  watch(setting, () => timer.start())
  useEventListener(window, 'pagehide', () => timer.isPending.value && save(true))
  return setting
}
