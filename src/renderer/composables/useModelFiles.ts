import { useRouter } from 'vue-router'
import type { RunRequest } from '../../shared/records.ts'
import { stemOf, syntaxOf } from '../../solver/formats/file-types.ts'
import { convert, placed } from '../../solver/formats/index.ts'
import { perApp } from '../lib/app-state.ts'
import { fetchDraft, type Draft } from '../lib/drafts.ts'
import { tryEach } from '../lib/files.ts'
import { chooseModel, OWN_ENDING, readModelText, withPlainLineEnds, type ChosenFile } from '../lib/model-files.ts'
import { toForm } from '../lib/run-form.ts'
import { useDialogs } from './useDialogs.ts'
import { STARTER, useDraft } from './useDraft.ts'
import { useModelSaving } from './useModelSaving.ts'
import { useNotices } from './useNotices.ts'

/** The ways in which a model enters and leaves the editor. */
export const useModelFiles = perApp(() => {
  const { draft, unsaved, flush, replace } = useDraft()
  const saving = useModelSaving()
  const { confirm } = useDialogs()
  const { guarded, say } = useNotices()
  const router = useRouter()
  const saveAs = guarded(saving.saveAs)

  /** Asks only if the draft's text would exist nowhere. */
  async function mayReplace(): Promise<boolean> {
    const stored = await flush()
    if (!unsaved.value) return true
    const changes = `Your changes to “${draft.value.fileName}”`
    if (stored) say(`${changes} are kept under Recent.`)
    return (
      stored ||
      confirm({
        title: 'Replace the draft?',
        text: `${changes} are in no file, and the archive could not store them.`,
        action: 'Discard them',
        precaution: { label: 'Save them first', run: async () => (await saveAs()) === true },
      })
    )
  }

  async function show(next: Draft, handle?: FileSystemFileHandle): Promise<void> {
    if (!(await mayReplace())) return
    replace(next)
    saving.handle.value = handle
    await router.push('/editor')
  }

  function open(request: RunRequest, handle?: FileSystemFileHandle): Promise<void> {
    const { fileName = STARTER.fileName, options, tags } = request
    const modelText = withPlainLineEnds(request.modelText)
    return show({ fileName, modelText, savedText: modelText, form: toForm(options, tags) }, handle)
  }

  async function openFile({ file, handle }: ChosenFile): Promise<void> {
    const request = { fileName: file.name.replace(OWN_ENDING, ''), modelText: await readModelText(file) }
    if (syntaxOf(file.name, request.modelText)) await openForeign(file.name, request.modelText)
    else await open(request, OWN_ENDING.test(file.name) ? handle : undefined)
  }

  /** The draft gets no handle, so that Save cannot write model text over the file. */
  async function openForeign(name: string, content: string): Promise<void> {
    const { text, diagnostics } = await convert(content, { fileName: name })
    if (text === null) throw new Error(placed(diagnostics[0], name))
    await open({ fileName: stemOf(name), modelText: text })
    const notes = diagnostics.some(({ line }) => line)
      ? ' The notes at its top say where it may differ from the file.'
      : ''
    say(`Converted ${name}. Check the lines that are marked “guessed”.${notes}`)
  }

  const chooseAndOpen = guarded(async () => {
    const chosen = await chooseModel()
    if (chosen) await openFile(chosen)
  })

  return {
    open,
    openFiles: guarded((files: ChosenFile[]) => tryEach(files, openFile)),
    chooseAndOpen,
    openRecent: guarded(async (id: string) => show(await fetchDraft(id))),
    startNew: () => open(STARTER),
    save: guarded(saving.save),
    saveAs,
  }
})
