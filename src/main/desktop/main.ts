import { mkdirSync } from 'node:fs'
import { app, dialog, protocol, type BrowserWindow } from 'electron'
import { openBackend } from '../api/backend.ts'
import { errorMessage } from '../archive/errors.ts'
import { archivePath, windowFolder } from '../locations.ts'
import { readModelFile, type ModelFile } from '../model-file.ts'
import { mayAnswer, readLaunch, SCHEME } from './policy.ts'
import { openWindow } from './window.ts'

// Electron's own dialog would show a stack trace.
process.on('uncaughtException', (error) => dialog.showErrorBox('Twoscale met an error of its own', errorMessage(error)))

const launch = readLaunch(process.argv, app.isPackaged)
const archive = archivePath(launch.archive)
let firstModel = readOrTell(launch.model)
let show = (model: ModelFile | null): void => void (firstModel = model)

try {
  // The single-instance lock belongs to this folder, which gives each archive a window of its own.
  mkdirSync(windowFolder(archive), { recursive: true, mode: 0o700 })
  app.setPath('userData', windowFolder(archive))
  if (app.requestSingleInstanceLock({ model: firstModel })) becomeFirstInstance()
  else app.quit()
} catch (error) {
  refuseToStart(error)
}

function becomeFirstInstance(): void {
  protocol.registerSchemesAsPrivileged([SCHEME])
  app.on('second-instance', (_event, _argv, _folder, data) => show((data as { model: ModelFile | null }).model))
  // macOS hands files over in this way, also before the app is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault()
    show(readOrTell(path))
  })
  app.on('window-all-closed', () => app.quit())
  // Awaiting this at the top of an ES module would deadlock.
  app.whenReady().then(start).catch(refuseToStart)
}

function start(): void {
  const backend = openBackend(archive, 'desktop')
  protocol.handle(SCHEME.scheme, (request) =>
    mayAnswer(request) ? backend.fetch(request) : new Response(null, { status: 403 }),
  )
  app.once('will-quit', (event) => {
    event.preventDefault()
    void backend.close().finally(() => app.exit(0))
  })
  const window = openWindow(backend)
  show = (model) => {
    if (model) backend.pages.send({ type: 'open-model', ...model })
    bringForward(window)
  }
  show(firstModel)
}

function bringForward(window: BrowserWindow): void {
  if (window.isDestroyed()) return
  if (window.isMinimized()) window.restore()
  window.focus()
}

function readOrTell(path: string | undefined): ModelFile | null {
  try {
    return path === undefined ? null : readModelFile(path)
  } catch (error) {
    dialog.showErrorBox('Twoscale cannot open this model', errorMessage(error))
    return null
  }
}

function refuseToStart(error: unknown): void {
  dialog.showErrorBox('Twoscale cannot start', errorMessage(error))
  app.exit(2)
}
