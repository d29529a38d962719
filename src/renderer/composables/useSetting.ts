import { inject, shallowRef, watch, type ShallowRef } from 'vue'
import { api } from '../lib/api.ts'
import { STARTUP, type SettingKey } from '../lib/startup.ts'
import { useKeeper } from './useKeeper.ts'

/** A small value that the archive keeps from one start to the next. Replace it to change it. */
export function useSetting<T>(key: SettingKey, initial: T): ShallowRef<T> {
  const setting = shallowRef(inject(STARTUP)!.settings[key] ?? initial) as ShallowRef<T>
  const write = (keepalive = false): Promise<unknown> =>
    api.settings[':key'].$put({ param: { key }, json: { value: setting.value } }, { init: { keepalive } })
  watch(setting, useKeeper(`choice of ${key}`, { write, leave: () => write(true).catch(() => {}) }).touch)
  return setting
}
