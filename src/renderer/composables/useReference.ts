import { computed, type ComputedRef } from 'vue'
import { useRoute, useRouter } from 'vue-router'
import { doubtsAbout } from '../../shared/analysis/agreement.ts'
import { resultText } from '../../shared/analysis/result.ts'
import { formatExact, isNumber } from '../../shared/format.ts'
import type { StoredRun } from '../../shared/records.ts'
import { parseNumber } from '../lib/fields.ts'
import { queryList } from '../lib/run-query.ts'
import { useNotices } from './useNotices.ts'
import { useResource } from './useResource.ts'
import { loadRun } from './useRun.ts'
import { editRuns } from './useRunActions.ts'

export interface Reference {
  source: 'model' | 'run' | 'value'
  value: number
  /** The value, with its bar if it has one. */
  text: string
  run?: StoredRun
  /** Why true errors against it may mislead. */
  doubts?: string[]
}

export interface ReferenceControls {
  reference: ComputedRef<Reference | null>
  /** With neither, goes back to the model's own. */
  choose: (choice: { runId?: string; value?: number }) => Promise<unknown>
}

/** What true errors are measured from: a value in the address, else the run chosen for it, else the model's own. */
export function useReference(run: () => StoredRun | undefined): ReferenceControls {
  const route = useRoute()
  const router = useRouter()
  const chosenId = (): string | null => run()?.referenceId ?? null
  const { data: other } = useResource(async () => chosenId() && loadRun(chosenId()!), { key: chosenId })

  const reference = computed((): Reference | null => {
    const [own, chosen] = [run(), other.value]
    const typed = parseNumber(queryList(route.query.reference).at(0))
    if (isNumber(typed)) return { source: 'value', value: typed, text: formatExact(typed) }
    if (own && chosen && chosen.id === own.referenceId && chosen.result !== null) {
      const doubts = doubtsAbout(chosen, [own])
      return { source: 'run', value: chosen.result, text: resultText(chosen), run: chosen, doubts }
    }
    const value = own?.model?.reference
    return isNumber(value) ? { source: 'model', value, text: formatExact(value) } : null
  })

  const choose = useNotices().guarded(async ({ runId, value }: { runId?: string; value?: number }) => {
    if (value === undefined) await editRuns([run()!.id], { referenceId: runId ?? null })
    await router.replace({ query: { reference: value } })
  })

  return { reference, choose }
}
