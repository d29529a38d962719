import { shallowRef } from 'vue'
import { messageOf } from '../lib/api.ts'
import { perApp } from '../lib/app-state.ts'

const MOST = 3
const SHOWN_MS = 5000
const SHOWN_WITH_ACTION_MS = 15_000

export interface Notice {
  id: number
  text: string
  failure: boolean
  action?: { label: string; run: () => unknown }
}

/** Short messages in a corner. A failure stays until it is dismissed. */
export const useNotices = perApp(() => {
  const notices = shallowRef<Notice[]>([])
  let lastId = 0

  function dismiss(id: number): void {
    notices.value = notices.value.filter((notice) => notice.id !== id)
  }

  function add(notice: Omit<Notice, 'id'>): number {
    const all = [...notices.value, { ...notice, id: ++lastId }]
    const recent = all.filter(({ failure }) => !failure).slice(-MOST)
    notices.value = all.filter((one) => one.failure || recent.includes(one))
    return lastId
  }

  function say(text: string, action?: Notice['action']): void {
    const id = add({ text, action, failure: false })
    setTimeout(() => dismiss(id), action ? SHOWN_WITH_ACTION_MS : SHOWN_MS)
  }

  function fail(text: string): number {
    return notices.value.find((notice) => notice.text === text)?.id ?? add({ text, failure: true })
  }

  /** The same action, whose failure is a notice until it is tried again, and resolves to undefined. */
  function guarded<Args extends unknown[]>(action: (...args: Args) => Promise<unknown>) {
    let failure = 0
    return (...args: Args): Promise<unknown> => {
      dismiss(failure)
      return action(...args).catch((error: unknown) => void (failure = fail(messageOf(error))))
    }
  }

  return { notices, say, fail, dismiss, guarded }
})
