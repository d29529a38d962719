import { EditorView } from '@codemirror/view'
import { useEventListener } from '@vueuse/core'
import { onActivated, watch, type Ref, type WatchSource } from 'vue'

function refocus(element: HTMLElement): void {
  element.focus({ preventScroll: true })
  const editor = element.isContentEditable && EditorView.findFromDOM(element)
  if (!editor) return
  // The browser has put the caret at the top, and CodeMirror would take that for the user's doing.
  const { anchor, head } = editor.state.selection.main
  const [from, to] = [anchor, head].map((place) => editor.domAtPos(place))
  getSelection()?.setBaseAndExtent(from.node, from.offset, to.node, to.offset)
}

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
    if (focused) refocus(focused)
    for (const [element, place] of scrolled) {
      if (element.isConnected) element.scrollTo(place)
      else scrolled.delete(element)
    }
  })
}
