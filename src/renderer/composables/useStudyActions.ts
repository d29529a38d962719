import { useRouter } from 'vue-router'
import type { StudyRow } from '../../shared/records.ts'
import CaptionDialog, { type Caption } from '../components/ui/CaptionDialog.vue'
import { api, read } from '../lib/api.ts'
import { perApp } from '../lib/app-state.ts'
import { useDialogs } from './useDialogs.ts'
import { useNotices } from './useNotices.ts'

export const useStudyActions = perApp(() => {
  const { say, guarded } = useNotices()
  const dialogs = useDialogs()
  const router = useRouter()
  const study = api.studies[':id']

  const restore = guarded((id: string) => study.restore.$post({ param: { id } }))

  const bin = guarded(async (id: string) => {
    await study.$delete({ param: { id } })
    say('The study and its runs were moved to the bin.', { label: 'Undo', run: () => restore(id) })
    await router.push('/studies')
  })

  const reproduce = guarded(async () => {
    const { id } = await read(api.studies.reproduction.$post({ json: {} }))
    await router.push(`/studies/${id}`)
  })

  const addResolvedRun = guarded(async (id: string) => {
    const question = {
      title: 'Run 200 million steps?',
      text: 'The paper’s resolved run keeps one core busy for minutes. It can be cancelled.',
      action: 'Start the run',
    }
    if (await dialogs.confirm(question)) await api.studies.reproduction.$post({ json: { resolved: true, id } })
  })

  function describe({ id, name, notes }: StudyRow): Promise<void> {
    const save = (json: Caption): Promise<unknown> => study.$patch({ param: { id }, json })
    return dialogs.open(CaptionDialog, { title: 'Name and notes', caption: { name, notes }, save })
  }

  return {
    bin,
    restore,
    reproduce,
    addResolvedRun,
    describe,
    resume: guarded((id: string) => study.resume.$post({ param: { id } })),
  }
})
