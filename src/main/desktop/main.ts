import { mkdirSync } from 'node:fs'
import { app, dialog, protocol, type BrowserWindow } from 'electron'
import { convert, placed } from '../../solver/formats/index.ts'
import { openBackend } from '../api/backend.ts'
import { errorMessage } from '../archive/errors.ts'
import { holdLifeline } from '../lifeline.ts'
import { archivePath, windowFolder } from '../locations.ts'
import { readModelFile, type ModelFile } from '../model-file.ts'
import { mayAnswer, readLaunch, SCHEME } from './policy.ts'
import { openWindow } from './window.ts'

/** What a launch brings to the window. A problem waits for it, as on Linux no dialog shows before the app is ready. */
interface Handover {
  model?: ModelFile
  problem?: string
}

// Electron's own dialog would show a stack trace.
process.on('uncaughtException', (error) => dialog.showErrorBox('Twoscale met an error of its own', errorMessage(error)))

const launch = readLaunch(process.argv, app.isPackaged)
const archive = archivePath(launch.archive)
let first = readHandover(launch.model)
let show = (handover: Handover): void => void (first = handover)

try {
  // The single-instance lock belongs to this folder, which gives each archive a window of its own.
  mkdirSync(windowFolder(archive), { recursive: true, mode: 0o700 })
  app.setPath('userData', windowFolder(archive))
  if (app.requestSingleInstanceLock(first)) becomeFirstInstance()
  else app.quit()
} catch (error) {
  void app.whenReady().then(() => refuseToStart(error))
}

function becomeFirstInstance(): void {
  protocol.registerSchemesAsPrivileged([SCHEME])
  app.on('second-instance', (_event, _argv, _folder, data) => show(data ?? {}))
  // macOS hands files over in this way, also before the app is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault()
    show(readHandover(path))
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
  const end = (): void => void backend.close().finally(() => app.exit(0))
  holdLifeline(end)
  app.once('will-quit', (event) => {
    event.preventDefault()
    end()
  })
  const window = openWindow(backend)
  show = ({ model, problem }) => {
    if (model?.foreignName) return void converted(model).then(show)
    if (model) backend.pages.send({ type: 'open-model', ...model })
    bringForward(window)
    if (problem) dialog.showErrorBox('Twoscale cannot open this model', problem)
  }
  show(first)
}

function bringForward(window: BrowserWindow): void {
  if (window.isDestroyed()) return
  if (window.isMinimized()) window.restore()
  window.focus()
}

function readHandover(path: string | undefined): Handover {
  try {
    return path === undefined ? {} : { model: readModelFile(path) }
  } catch (error) {
    return { problem: errorMessage(error) }
  }
}

async function converted({ fileName, modelText, foreignName }: ModelFile): Promise<Handover> {
  const { text, diagnostics } = await convert(modelText, { fileName: foreignName })
  return text === null ? { problem: placed(diagnostics[0], foreignName!) } : { model: { fileName, modelText: text } }
}

function refuseToStart(error: unknown): void {
  dialog.showErrorBox('Twoscale cannot start', errorMessage(error))
  app.exit(2)
}
