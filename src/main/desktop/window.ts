import { app, BrowserWindow, dialog, Menu, session } from 'electron'
import type { Backend } from '../api/backend.ts'
import type { MenuCommand } from '../api/events.ts'
import { packagePath } from '../package.ts'
import { menuTemplate } from './menu.ts'
import { HOME, mayNavigate, mayUse, QUIT_ANSWER, QUIT_QUESTION, windowOptions } from './policy.ts'

export function openWindow(backend: Backend): BrowserWindow {
  const window = new BrowserWindow(windowOptions(packagePath('resources', 'icon.png')))
  confine(window)
  askBeforeClosing(window, backend)

  async function send(command: MenuCommand): Promise<void> {
    // Chromium opens a file dialog only after a gesture in the page, and a click in a native menu is none.
    await window.webContents.executeJavaScript('undefined', true)
    backend.pages.send({ type: 'menu', command })
  }
  Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(process.platform, (command) => void send(command))))

  void window.loadURL(HOME)
  return window
}

function confine({ webContents }: BrowserWindow): void {
  webContents.on('will-frame-navigate', (event) => mayNavigate(event) || event.preventDefault())
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }))
  const { defaultSession } = session
  defaultSession.setSpellCheckerEnabled(false)
  defaultSession.setPermissionCheckHandler((_, permission, origin) => mayUse(permission, origin))
  defaultSession.setPermissionRequestHandler((_, permission, answer, { requestingUrl }) =>
    answer(mayUse(permission, requestingUrl)),
  )
}

/** Quitting closes the window first, so this covers both. */
function askBeforeClosing(window: BrowserWindow, backend: Backend): void {
  let state: 'open' | 'asking' | 'agreed' = 'open'
  window.on('close', async (event) => {
    if (state === 'agreed' || !backend.busy()) return
    event.preventDefault()
    if (state === 'asking') return
    state = 'asking'
    const { response } = await dialog.showMessageBox(window, QUIT_QUESTION)
    state = response === QUIT_ANSWER ? 'agreed' : 'open'
    if (state === 'agreed') app.quit()
  })
}
