import { EditorView } from '@codemirror/view'
import { useEventListener } from '@vueuse/core'
import { onActivated, watch, type Ref, type WatchSource } from 'vue'

/** A view that is kept alive leaves the document meanwhile, and the browser forgets its focus and its scrolling. */
export function useKeptPlace(root: Readonly<Ref<HTMLElement | null>>, content: WatchSource): void {
  const scrolled = new Map<Element, ScrollToOptions>()
  let focused: HTMLElement | undefined

  function onScroll({ target }: Event): void {
    const element = target as Element
    if (element.isConnected) scrolled.set(element, { top: element.scrollTop, left: element.scrollLeft })
  }

  useEventListener(root, 'scroll', onScroll, { capture: true, passive: true })
  useEventListener(root, 'focusin', ({ target }) => (focused = target as HTMLElement))
  // Other content starts at its top.
  watch(content, () => scrolled.clear())
  onActivated(() => {
    // The browser would put the caret at the top of the text.
    const editor = focused?.isContentEditable ? EditorView.findFromDOM(focused) : null
    if (editor) editor.focus()
    else focused?.focus({ preventScroll: true })
    for (const [element, place] of scrolled) {
      if (element.isConnected) element.scrollTo(place)
      else scrolled.delete(element)
    }
  })
}
