import { onScopeDispose, shallowRef, watch, type ShallowRef } from 'vue'

/** A worker's answer to the latest request. Requests made while it is busy are dropped, but for the last. */
export function useWorker<Request, Answer>(worker: Worker, request: () => Request): ShallowRef<Answer | undefined> {
  const answer = shallowRef<Answer>()
  let busy = false
  let waiting = false

  function send(): void {
    waiting = busy
    if (busy) return
    busy = true
    worker.postMessage(request())
  }

  function next(): void {
    busy = false
    if (waiting) send()
  }

  worker.onerror = next
  worker.onmessage = ({ data }: MessageEvent<Answer>) => {
    answer.value = data
    next()
  }
  watch(request, send, { immediate: true })
  onScopeDispose(() => worker.terminate())
  return answer
}
