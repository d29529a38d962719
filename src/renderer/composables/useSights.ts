import { computed, onScopeDispose, ref, shallowReactive, watch, type ComputedRef, type Ref } from 'vue'
import type { Seen, Sights, Wanted } from '../../shared/view/looks.ts'
import { api, messageOf, read } from '../lib/api.ts'

/** The least time between two drawings of a sight that is still growing. */
const REDRAW_MS = 400

export interface SightsResource {
  /** By slot. One that is out of date stays until the next arrives. */
  sights: Sights
  busy: ComputedRef<boolean>
  error: Ref<string | null>
  reload: () => void
}

/**
 * Has the server march what is wanted, a slice of one look at a time, so that a change never waits behind a queue.
 * Everything is looked at anew when `version` changes.
 */
export function useSights(wanted: () => Wanted[], version: () => unknown): SightsResource {
  const sights = shallowReactive(new Map<string, Seen>())
  /** By slot: what its sight is of. */
  const answered = shallowReactive(new Map<string, string>())
  const error = ref<string | null>(null)
  let [running, ended, turn, shownAt] = [false, false, 0, 0]
  const keyOf = ({ look }: Wanted): string => JSON.stringify([look, version()])
  const stale = computed(() => wanted().filter((one) => answered.get(one.slot) !== keyOf(one)))
  const unfinished = computed(() => wanted().filter(({ slot }) => sights.get(slot)?.sight.complete === false))

  async function reload(): Promise<void> {
    if (running) return
    running = true
    error.value = null
    try {
      for (let next; !ended && (next = stale.value[0] ?? unfinished.value[turn++ % unfinished.value.length]);) {
        const key = keyOf(next)
        const sight = await read(api.runs[':id'].look.$post({ param: { id: next.runId }, json: next.look }))
        // Drawing can take longer than the slice that it shows.
        if (!sight.complete && answered.get(next.slot) === key && performance.now() - shownAt < REDRAW_MS) continue
        shownAt = performance.now()
        sights.set(next.slot, { ...next, sight })
        answered.set(next.slot, key)
        forgetUnwanted()
      }
    } catch (failure) {
      error.value = messageOf(failure)
    }
    running = false
  }

  function forgetUnwanted(): void {
    const slots = new Set(wanted().map(({ slot }) => slot))
    for (const slot of sights.keys())
      if (!slots.has(slot)) {
        sights.delete(slot)
        answered.delete(slot)
      }
  }

  watch(
    () =>
      wanted()
        .map((one) => one.slot + keyOf(one))
        .join(),
    () => (forgetUnwanted(), reload()),
    { immediate: true },
  )
  onScopeDispose(() => (ended = true))
  const busy = computed(() => !error.value && stale.value.length + unfinished.value.length > 0)
  return { sights, busy, error, reload }
}
