import { ref, type Ref } from 'vue'
import { messageOf } from '../lib/api.ts'

export interface Submission {
  busy: Ref<boolean>
  error: Ref<string | null>
  /** Resolves to whether the action succeeded. */
  submit: () => Promise<boolean>
}

/** An action that runs once at a time, and whose failure is shown where it was asked for. */
export function useSubmit(action: () => Promise<unknown>): Submission {
  const busy = ref(false)
  const error = ref<string | null>(null)

  async function submit(): Promise<boolean> {
    if (busy.value) return false
    busy.value = true
    error.value = await action().then(() => null, messageOf)
    busy.value = false
    return error.value === null
  }

  return { busy, error, submit }
}
