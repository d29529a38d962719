import { app, BrowserWindow, dialog, Menu, session } from 'electron'
import type { Backend } from '../api/backend.ts'
import type { MenuCommand } from '../api/events.ts'
import { packagePath, VERSION } from '../package.ts'
import { contextMenuTemplate, menuTemplate } from './menu.ts'
import { HOME, mayNavigate, mayUse, QUIT_ANSWER, QUIT_QUESTION, windowOptions } from './policy.ts'

export function openWindow(backend: Backend): BrowserWindow {
  const iconPath = packagePath('resources', 'icon.png')
  // On Linux the panel shows nothing that is not set here.
  app.setAboutPanelOptions({ applicationName: 'Twoscale', applicationVersion: VERSION, iconPath })
  const window = new BrowserWindow(windowOptions(iconPath))
  confine(window)
  offerContextMenu(window)
  tellOfFailures(window)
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
  defaultSession.setPermissionCheckHandler((_, permission, origin, details) => mayUse(permission, origin, details))
  defaultSession.setPermissionRequestHandler((_, permission, answer, details) =>
    answer(mayUse(permission, details.requestingUrl, details)),
  )
  // For a file in a folder that Chromium guards, such as ~/.config, the file dialog waits for this answer.
  defaultSession.on('file-system-access-restricted', (_, details, answer) =>
    answer(mayUse('fileSystem', details.origin, details) ? 'allow' : 'deny'),
  )
}

function offerContextMenu(window: BrowserWindow): void {
  window.webContents.on('context-menu', (_, params) => {
    const template = contextMenuTemplate(params)
    // With the frame, macOS adds its own services for text.
    if (template.length > 0) Menu.buildFromTemplate(template).popup({ window, frame: params.frame ?? undefined })
  })
}

/** A browser shows these itself. Electron says nothing. */
function tellOfFailures({ webContents }: BrowserWindow): void {
  session.defaultSession.on('will-download', (_, item) =>
    item.once('done', (_, state) => {
      if (state !== 'interrupted') return
      const remedy = 'The disk may be full or the folder read-only. Save it again in another place.'
      dialog.showErrorBox(`Twoscale could not save ${item.getFilename()}`, remedy)
    }),
  )
  webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'clean-exit') return
    const remedy = 'Runs go on, and the archive is safe. Choose Reload in the View menu.'
    dialog.showErrorBox(`The page of Twoscale has stopped (${reason})`, remedy)
  })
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
