import { useRouter } from 'vue-router'
import type { RunRequest } from '../../shared/records.ts'
import { decodeModel } from '../../solver/model/decode.ts'
import { MAX_MODEL_BYTES } from '../../solver/model/limits.ts'
import { perApp } from '../lib/app-state.ts'
import { chooseFiles, safeFileName, saveModel } from '../lib/files.ts'
import { toForm } from '../lib/run-form.ts'
import { useDialogs } from './useDialogs.ts'
import { STARTER, useDraft } from './useDraft.ts'
import { useNotices } from './useNotices.ts'

/** The ways in which a model enters and leaves the editor. */
export const useModelFiles = perApp(() => {
  const { draft, change, unsaved, opened } = useDraft()
  const { confirm } = useDialogs()
  const { guarded } = useNotices()
  const router = useRouter()

  function save(): void {
    const { modelText, fileName } = draft.value
    saveModel(modelText, safeFileName(fileName, 'model'))
    change({ savedText: modelText })
  }

  /** Asks only where the draft's text exists nowhere else. */
  async function mayReplace(): Promise<boolean> {
    const { modelText, solvedText, fileName } = draft.value
    if (!unsaved.value || modelText === solvedText || modelText.trim() === '') return true
    return confirm({
      title: 'Replace the draft?',
      text: `Your changes to “${fileName}” have been neither saved nor solved.`,
      action: 'Discard them',
      precaution: { label: 'Save them first', run: save },
    })
  }

  async function open({ fileName = STARTER.fileName, modelText: text, options, tags }: RunRequest): Promise<void> {
    if (!(await mayReplace())) return
    // The editor keeps one kind of line end, and the draft must equal what it shows.
    const modelText = text.replace(/\r\n?/g, '\n')
    draft.value = { fileName, modelText, savedText: modelText, form: toForm(options, tags) }
    opened.value++
    await router.push('/editor')
  }

  const openFile = guarded(async (file: File) => {
    const modelText = file.size > MAX_MODEL_BYTES ? null : decodeModel(new Uint8Array(await file.arrayBuffer()))
    if (modelText === null || modelText.includes('\0'))
      throw new Error(
        `${file.name} is ${modelText ? 'not plain text' : 'too large for a model'}. Choose a .model file.`,
      )
    await open({ fileName: file.name.replace(/\.(model|txt)$/i, ''), modelText })
  })

  async function chooseAndOpen(): Promise<void> {
    const [file] = await chooseFiles({ accept: '.model,.txt' })
    if (file) await openFile(file)
  }

  return { open, openFile, chooseAndOpen, save, startNew: () => open(STARTER) }
})
