import { shallowRef, type Component } from 'vue'
import ConfirmDialog, { type Question } from '../components/shell/ConfirmDialog.vue'
import { perApp } from '../lib/app-state.ts'

type PropsOf<C> = C extends new (...args: never[]) => { $props: infer Props } ? Props : never

interface OpenDialog {
  key: symbol
  component: Component
  props: object
  onClosed: () => void
}

/** The one dialog that is open. It closes by emitting `close`. */
export const useDialogs = perApp(() => {
  const current = shallowRef<OpenDialog | null>(null)

  function close(): void {
    current.value?.onClosed()
    current.value = null
  }

  /** Resolves when the dialog has closed. */
  function open<C extends Component>(component: C, props: PropsOf<C> & object): Promise<void> {
    close()
    return new Promise((onClosed) => (current.value = { key: Symbol(), component, props, onClosed }))
  }

  async function confirm(question: Question): Promise<boolean> {
    let confirmed = false
    await open(ConfirmDialog, { question, onConfirm: () => (confirmed = true) })
    return confirmed
  }

  return { current, open, close, confirm }
})
