import { useEventListener, useTimeoutFn } from '@vueuse/core'
import { messageOf } from '../lib/api.ts'
import { useNotices } from './useNotices.ts'

const DELAY_MS = 200
const RETRY_MS = 1000

export interface Keeper {
  /** The value has changed, and is written soon. */
  touch: () => void
  /** Writes it now. Resolves to whether the archive has it as it is. */
  flush: () => Promise<boolean>
}

interface Writer {
  write: () => Promise<unknown>
  /** Called as the page goes away, if the archive lacks the latest change. It cannot wait for anything. */
  leave: () => unknown
}

/** Gets a changing value into the archive: one write at a time, each tried until it succeeds. */
export function useKeeper(what: string, { write, leave }: Writer): Keeper {
  const notices = useNotices()
  let [changes, written, failure] = [0, 0, 0]
  let writing = Promise.resolve(true)

  async function catchUp(): Promise<boolean> {
    try {
      while (written < changes) {
        const writes = changes
        await write()
        written = writes
      }
      notices.dismiss(failure)
      failure = 0
    } catch (error) {
      failure ||= notices.fail(`The ${what} is not stored yet; the app keeps trying. ${messageOf(error)}`)
      retry.start()
    }
    return written === changes
  }

  const flush = (): Promise<boolean> => (writing = writing.then(catchUp))
  const soon = useTimeoutFn(flush, DELAY_MS, { immediate: false })
  const retry = useTimeoutFn(flush, RETRY_MS, { immediate: false })

  function touch(): void {
    changes++
    if (!soon.isPending.value) soon.start()
  }

  useEventListener(window, 'pagehide', () => written < changes && leave())
  return { touch, flush }
}
