import { shallowRef, watch } from 'vue'
import { perApp } from '../lib/app-state.ts'
import { safeFileName, saveModel } from '../lib/files.ts'
import { choosePlace, OWN_ENDING, readModelText, writeModelText } from '../lib/model-files.ts'
import { useDialogs } from './useDialogs.ts'
import { useDraft } from './useDraft.ts'
import { useNotices } from './useNotices.ts'

/** Writes the draft to a file. Both ways resolve to whether the file is known to have it. */
export const useModelSaving = perApp(() => {
  const { draft, change, opened } = useDraft()
  const { confirm } = useDialogs()
  const { say } = useNotices()
  /** The file that the draft came from or last went to. */
  const handle = shallowRef<FileSystemFileHandle>()
  watch(opened, () => (handle.value = undefined), { flush: 'sync' })

  async function writeTo(target: FileSystemFileHandle): Promise<boolean> {
    const [{ modelText }, turn] = [draft.value, opened.value]
    await writeModelText(target, modelText)
    say(`Saved ${target.name}.`)
    if (turn !== opened.value) return true
    handle.value = target
    change({ fileName: target.name.replace(OWN_ENDING, ''), savedText: modelText })
    return true
  }

  async function saveAs(): Promise<boolean> {
    const name = safeFileName(draft.value.fileName, 'model')
    if (window.showSaveFilePicker) {
      const target = await choosePlace(name)
      return target !== undefined && writeTo(target)
    }
    saveModel(draft.value.modelText, name)
    say(`${name} went to the browser’s downloads. It does not say whether they succeed, so the draft stays unsaved.`)
    return false
  }

  async function save(): Promise<boolean> {
    const target = handle.value
    if (!target) return saveAs()
    const onDisk = await target
      .getFile()
      .then(readModelText)
      .catch(() => null)
    const question = {
      title: `Overwrite ${target.name}?`,
      text: 'Another program has changed or removed it since it was opened. Save as keeps both versions.',
      action: 'Overwrite',
    }
    return (onDisk === draft.value.savedText || (await confirm(question))) && writeTo(target)
  }

  return { handle, save, saveAs }
})
