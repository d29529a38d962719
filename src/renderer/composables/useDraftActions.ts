import { prepareRequest, type Prepared } from '../editor/request.ts'
import SweepDialog from '../components/studies/SweepDialog.vue'
import { useDialogs } from './useDialogs.ts'
import { useDraft } from './useDraft.ts'
import { useNotices } from './useNotices.ts'
import { useSolve } from './useSolve.ts'

interface DraftActions {
  solve: (options?: { show: boolean }) => Promise<unknown>
  sweep: () => void
}

/** `onProblem` is called in place of starting a draft that cannot be run. */
export function useDraftActions(onProblem: (problem: NonNullable<Prepared['problem']>) => void): DraftActions {
  const { draft } = useDraft()
  const { guarded, say } = useNotices()
  const runs = useSolve()
  const dialogs = useDialogs()

  function prepare(): Prepared['request'] | null {
    const { request, problem } = prepareRequest(draft.value)
    if (!problem) return request
    say(problem.line ? `Mend line ${problem.line} first. ${problem.message}` : problem.message)
    onProblem(problem)
    return null
  }

  const solve = guarded(async (options?: { show: boolean }) => {
    const request = prepare()
    if (request) await runs.solve(request, options)
  })

  function sweep(): void {
    const request = prepare()
    if (request) void dialogs.open(SweepDialog, { request })
  }

  return { solve, sweep }
}
