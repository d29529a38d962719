import { countOf } from '../../shared/format.ts'
import type { Dependents, RunEdit, RunRow } from '../../shared/records.ts'
import CaptionDialog from '../components/ui/CaptionDialog.vue'
import { api, read } from '../lib/api.ts'
import { perApp } from '../lib/app-state.ts'
import { effectsOfBinning, effectsOfPurging } from '../lib/dependents.ts'
import { useDialogs } from './useDialogs.ts'
import { useModelFiles } from './useModelFiles.ts'
import { useNotices } from './useNotices.ts'
import { loadRun } from './useRun.ts'
import { useSelectedRuns } from './useRunSelection.ts'
import { useSolve } from './useSolve.ts'

export function editRuns(ids: string[], edit: RunEdit): Promise<unknown> {
  return api.runs.$patch({ json: { ids, edit } })
}

/** What can be done to stored runs, from whichever view. */
export const useRunActions = perApp(() => {
  const { say, guarded } = useNotices()
  const dialogs = useDialogs()
  const files = useModelFiles()
  const selected = useSelectedRuns()
  const dependents = (ids?: string[]): Promise<Dependents> => read(api.runs.dependents.$post({ json: { ids } }))

  const restore = guarded(async (ids: string[]) => {
    await api.runs.restore.$post({ json: { ids } })
    say(`${countOf(ids.length, 'run')} restored.`)
  })

  const bin = guarded(async (ids: string[]) => {
    const effects = effectsOfBinning(await dependents(ids))
    await api.runs.bin.$post({ json: { ids } })
    const gone = new Set(ids)
    selected.value = new Set([...selected.value].filter((id) => !gone.has(id)))
    say([`${countOf(ids.length, 'run')} moved to the bin.`, ...effects].join(' '), {
      label: 'Undo',
      run: () => restore(ids),
    })
  })

  /** Without ids, empties the bin. */
  const purge = guarded(async (ids?: string[]) => {
    const affected = await dependents(ids)
    if (affected.runs + affected.studies.length === 0) return say('The bin is empty.')
    const question = {
      title: affected.runs > 0 ? `Delete ${countOf(affected.runs, 'run')} for good?` : 'Empty the bin?',
      text: 'This cannot be undone.',
      consequences: effectsOfPurging(affected),
      action: 'Delete for good',
    }
    if (!(await dialogs.confirm(question))) return
    const { runs } = await read(api.runs.purge.$post({ json: { ids } }))
    say(`${countOf(runs, 'run')} deleted for good.`)
  })

  const rerun = guarded(useSolve().rerun)

  const openInEditor = guarded(async (id: string) => {
    const { modelName, modelText, options, tags } = await loadRun(id)
    await files.open({ fileName: modelName, modelText, options, tags })
  })

  function describe({ id, name, notes, tags }: RunRow): Promise<void> {
    const save = (edit: RunEdit): Promise<unknown> => editRuns([id], edit)
    return dialogs.open(CaptionDialog, { title: 'Name, tags and notes', caption: { name, notes, tags }, save })
  }

  return { edit: guarded(editRuns), bin, restore, purge, rerun, openInEditor, describe }
})
