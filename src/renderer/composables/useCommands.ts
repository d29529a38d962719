import { useEventListener } from '@vueuse/core'
import { useRouter } from 'vue-router'
import ShortcutsDialog from '../components/shell/ShortcutsDialog.vue'
import { perApp } from '../lib/app-state.ts'
import { commandOfKey, type Command } from '../lib/keys.ts'
import { useDialogs } from './useDialogs.ts'
import { useDraft } from './useDraft.ts'
import { onAppEvent } from './useEvents.ts'
import { useExchange } from './useExchange.ts'
import { useModelFiles } from './useModelFiles.ts'
import { useCurrentSubject } from './useSubject.ts'
import { useTheme } from './useTheme.ts'

/** What the native menu, the shortcuts and the side bar can ask for. */
export const useCommands = perApp(() => {
  const router = useRouter()
  const dialogs = useDialogs()
  const files = useModelFiles()
  const exchange = useExchange()
  const subject = useCurrentSubject()
  const { solveRequest } = useDraft()
  const go = (path: string) => () => router.push(path)
  // A draft that is out of sight is shown first, not solved unseen.
  const solve = (show: boolean): unknown =>
    router.currentRoute.value.path === '/editor' ? solveRequest.trigger({ show }) : router.push('/editor')

  const commands: Record<Command, () => unknown> = {
    new: files.startNew,
    open: files.chooseAndOpen,
    save: files.save,
    saveAs: files.saveAs,
    import: exchange.chooseAndImport,
    export: () => exchange.exportSubject(subject.value?.() ?? null),
    report: () => exchange.report(subject.value?.() ?? null),
    solve: () => solve(true),
    solveAndStay: () => solve(false),
    editor: go('/editor'),
    runs: go('/runs'),
    studies: go('/studies'),
    comparisons: go('/comparisons'),
    examples: go('/examples'),
    back: router.back,
    forward: router.forward,
    theme: useTheme().toggle,
    reference: go('/editor?pane=reference'),
    shortcuts: () => dialogs.open(ShortcutsDialog, {}),
  }

  function run(command: Command): void {
    if (!dialogs.current.value || command === 'theme') commands[command]()
  }

  function onKey(event: KeyboardEvent): void {
    const command = commandOfKey(event)
    if (!command) return
    event.preventDefault()
    event.stopPropagation()
    if (!event.repeat) run(command)
  }

  // Captured, since the editor has a use of its own for Ctrl+Enter.
  useEventListener(window, 'keydown', onKey, { capture: true })
  onAppEvent((event) => {
    if (event.type === 'menu') run(event.command)
    if (event.type === 'open-model') void files.open({ fileName: event.fileName, modelText: event.modelText })
  })
  return commands
})
