import type { MenuCommand } from '../../main/api/index.ts'

export type Command = MenuCommand | 'solveAndStay'

export const MOD = /Mac/.test(navigator.userAgent) ? '⌘' : 'Ctrl'

const WITH_MOD = new Map<string, Command>([
  ['shift+enter', 'solveAndStay'],
  ['enter', 'solve'],
  ['o', 'open'],
  ['s', 'save'],
  ['shift+s', 'saveAs'],
])

export function isTyping({ target }: KeyboardEvent): boolean {
  return target instanceof Element && target.matches('input:not([type=checkbox]), textarea, select, [contenteditable]')
}

export function commandOfKey(event: KeyboardEvent): Command | undefined {
  if (event.altKey) return undefined
  if (event.ctrlKey || event.metaKey) return WITH_MOD.get(`${event.shiftKey ? 'shift+' : ''}${event.key.toLowerCase()}`)
  if (event.key === 'F1') return 'reference'
  return event.key === '?' && !isTyping(event) ? 'shortcuts' : undefined
}

/** Up and down move the focus to the same column of the next row, which also scrolls further rows into being. */
export function moveBetweenRows(event: KeyboardEvent): void {
  const cell = (event.target as Element).closest('td')
  if (!cell || (event.key !== 'ArrowDown' && event.key !== 'ArrowUp')) return
  const row = cell.parentElement?.[event.key === 'ArrowDown' ? 'nextElementSibling' : 'previousElementSibling']
  event.preventDefault()
  event.stopPropagation()
  row?.children[cell.cellIndex]?.querySelector<HTMLElement>('a, button, input')?.focus()
}
