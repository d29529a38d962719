import { useEventListener } from '@vueuse/core'

/** Controls that are meant to be clicked in quick succession. */
const REPEATABLE = 'input, select, label, summary, [aria-pressed], [data-repeats]'

/** Drops the second click of a double click, which would act twice, or hit whatever took the first one's place. */
export function useSingleClicks(): void {
  let first: Element | null = null

  function onClick(event: MouseEvent): void {
    const control = (event.target as Element).closest(REPEATABLE)
    // A label passes its click on to its input.
    const acting = control instanceof HTMLLabelElement ? control.control : control
    if (event.detail <= 1) first = acting
    else if (!acting || acting !== first) {
      event.preventDefault()
      event.stopPropagation()
    }
  }

  useEventListener(window, 'click', onClick, { capture: true })
}
