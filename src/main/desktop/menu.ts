import type { ContextMenuParams, MenuItemConstructorOptions } from 'electron'
import type { MenuCommand } from '../api/events.ts'

type Item = MenuItemConstructorOptions

const SEPARATOR: Item = { type: 'separator' }

export function menuTemplate(platform: NodeJS.Platform, send: (command: MenuCommand) => void): Item[] {
  const mac = platform === 'darwin'
  const item = (label: string, command: MenuCommand, accelerator?: string): Item => ({
    id: command,
    label,
    accelerator,
    click: () => send(command),
  })

  const file: Item[] = [
    item('&New Model', 'new', 'CmdOrCtrl+N'),
    item('&Open Model…', 'open', 'CmdOrCtrl+O'),
    item('&Save Model', 'save', 'CmdOrCtrl+S'),
    item('Save Model &As…', 'saveAs', 'CmdOrCtrl+Shift+S'),
    SEPARATOR,
    item('Sol&ve', 'solve', 'CmdOrCtrl+Enter'),
    SEPARATOR,
    item('&Import Runs…', 'import'),
    item('&Export Runs…', 'export'),
    item('&Report…', 'report', 'CmdOrCtrl+P'),
    SEPARATOR,
    { role: mac ? 'close' : 'quit' },
  ]
  const view: Item[] = [
    item('Switch &Theme', 'theme'),
    SEPARATOR,
    { role: 'resetZoom' },
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    SEPARATOR,
    { role: 'reload' },
    { role: 'togglefullscreen' },
  ]
  const go: Item[] = [
    // On a Mac, Alt with an arrow moves by a word.
    item('&Back', 'back', mac ? 'Cmd+[' : 'Alt+Left'),
    item('&Forward', 'forward', mac ? 'Cmd+]' : 'Alt+Right'),
    SEPARATOR,
    item('&Editor', 'editor', 'CmdOrCtrl+1'),
    item('&Runs', 'runs', 'CmdOrCtrl+2'),
    item('&Studies', 'studies', 'CmdOrCtrl+3'),
    item('&Comparisons', 'comparisons', 'CmdOrCtrl+4'),
    item('E&xamples', 'examples', 'CmdOrCtrl+5'),
  ]
  const help: Item[] = [item('&Language Reference', 'reference', 'F1'), item('&Keyboard Shortcuts', 'shortcuts')]

  return [
    ...(mac ? [{ role: 'appMenu' } as const] : []),
    { label: '&File', submenu: file },
    { role: 'editMenu' },
    { label: '&View', submenu: view },
    { label: '&Go', submenu: go },
    { role: 'windowMenu' },
    { role: 'help', submenu: mac ? help : [...help, SEPARATOR, { role: 'about' }] },
  ]
}

/** Empty where there is nothing to edit or copy. */
export function contextMenuTemplate({ isEditable, selectionText, editFlags }: ContextMenuParams): Item[] {
  if (!isEditable) return selectionText === '' ? [] : [{ role: 'copy' }]
  return [
    { role: 'cut', enabled: editFlags.canCut },
    { role: 'copy', enabled: editFlags.canCopy },
    { role: 'paste', enabled: editFlags.canPaste },
    SEPARATOR,
    { role: 'selectAll', enabled: editFlags.canSelectAll },
  ]
}
