import { EventEmitter } from 'node:events'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { HandlerDetails, Menu, MenuItemConstructorOptions, WebContents } from 'electron'
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest'
import { openArchive } from '../../../src/main/archive/index.ts'
import { offerLifeline } from '../../../src/main/lifeline.ts'
import { VERSION } from '../../../src/main/package.ts'
import { listen, MODEL, scratchFolders, SLOW } from '../doors.ts'
import { emitCancellable, FakeElectron } from './fake-electron.ts'

const newFolder = scratchFolders()
let electron: FakeElectron
let folder: string
let archive: string

beforeEach(() => {
  electron = new FakeElectron()
  folder = newFolder()
  archive = join(folder, 'archive.sqlite')
  vi.spyOn(process, 'on').mockReturnValue(process)
  vi.stubEnv('XDG_CACHE_HOME', folder)
})

afterEach(async () => {
  electron.app.quit()
  await electron.exited
})

async function launch(...args: string[]) {
  vi.resetModules()
  vi.doMock('electron', () => electron.module())
  vi.spyOn(process, 'argv', 'get').mockReturnValue(['twoscale-desktop', `--archive=${archive}`, ...args])
  await import('../../../src/main/desktop/main.ts')
}

async function start(...args: string[]) {
  await launch(...args)
  await electron.becomeReady()
  return electron.windows[0]
}

async function ask(path: string, init?: RequestInit, initiatorOrigin = 'twoscale://app') {
  const request = Object.assign(new Request(`twoscale://app${path}`, init), { initiatorOrigin })
  return electron.handlers.get('twoscale')!(request)
}

async function startSlowRun(): Promise<string> {
  const body = JSON.stringify({ modelText: MODEL, options: SLOW })
  const started = await ask('/api/runs', { method: 'POST', body, headers: { 'content-type': 'application/json' } })
  return (await started.json()).id
}

function storedStatus(id: string) {
  const stored = openArchive(archive)
  const { status } = stored.getRun(id)
  stored.close()
  return status
}

test('the window is sandboxed, remembered, and shows the page from the private scheme', async () => {
  const window = await start()
  expect(electron.protocol.registerSchemesAsPrivileged.mock.calls[0][0]).toMatchObject([
    { scheme: 'twoscale', privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
  ])
  expect(window.options).toMatchObject({ name: 'main', windowStatePersistence: true })
  expect(window.options.webPreferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false })
  expect(window.options.webPreferences).not.toHaveProperty('preload')
  expect(window.loadURL).toHaveBeenCalledWith('twoscale://app/')

  const page = await ask('/')
  expect(page.constructor).toBe(Response)
  expect(page.headers.get('content-security-policy')).toContain("script-src 'self';")
  expect(await (await ask('/api/about')).json()).toMatchObject({ door: 'desktop', archive })
  expect((await ask('/api/about', {}, 'null')).status).toBe(403)
})

test('the page cannot leave, open windows or gain permissions', async () => {
  const { webContents } = await start()
  const navigate = (url: string) => !emitCancellable(webContents, 'will-frame-navigate', { url, isMainFrame: true })
  expect([navigate('twoscale://app/#/runs'), navigate('https://example.test/')]).toEqual([true, false])
  expect(webContents.setWindowOpenHandler.mock.calls[0][0]({} as HandlerDetails)).toEqual({ action: 'deny' })

  const { setPermissionCheckHandler, setPermissionRequestHandler } = electron.defaultSession
  const details = { isMainFrame: true, requestingUrl: 'twoscale://app/' }
  const answer = vi.fn()
  setPermissionRequestHandler.mock.calls[0][0]!({} as WebContents, 'media', answer, details)
  expect(answer).toHaveBeenCalledWith(false)
  expect(setPermissionCheckHandler.mock.calls[0][0]!(null, 'media', 'twoscale://app/', details)).toBe(false)
})

test.each([false, true])(
  'the page may write to what the user picked, unless it is a folder (%s)',
  async (isDirectory) => {
    await start()
    const { defaultSession } = electron
    const origin = 'twoscale://app/'
    const details = { isMainFrame: true, requestingUrl: origin, fileAccessType: 'writable', isDirectory } as const
    const answer = vi.fn()
    answer(defaultSession.setPermissionCheckHandler.mock.calls[0][0]!(null, 'fileSystem', origin, details))
    defaultSession.setPermissionRequestHandler.mock.calls[0][0]!({} as WebContents, 'fileSystem', answer, details)
    defaultSession.emit('file-system-access-restricted', {}, { origin, isDirectory, path: '/a' }, answer)
    expect(answer.mock.calls.flat()).toEqual(isDirectory ? [false, false, 'deny'] : [true, true, 'allow'])
  },
)

test('a menu command reaches the page on the event stream, with a user gesture', async () => {
  const window = await start()
  const events = listen(await ask('/api/events'))
  const items = electron.menu.flatMap(({ submenu }) => (submenu ?? []) as MenuItemConstructorOptions[])
  ;(items.find(({ id }) => id === 'open')!.click as () => void)()
  expect(await events.next('menu')).toEqual({ type: 'menu', command: 'open' })
  expect(window.webContents.executeJavaScript).toHaveBeenCalledWith(expect.any(String), true)
})

test('a right click offers what can be done with the text there', async () => {
  const window = await start()
  const editFlags = { canCut: false, canCopy: false, canPaste: true, canSelectAll: true }
  for (const [isEditable, selectionText] of [
    [true, ''],
    [false, '1.087'],
    [false, ''],
  ])
    window.webContents.emit('context-menu', {}, { isEditable, selectionText, editFlags, frame: null })
  const offered = (electron.popup.mock.contexts as Menu[]).map(({ items }) =>
    items.flatMap(({ role, enabled = true }) => (role && enabled ? [role] : [])),
  )
  expect(offered).toEqual([['paste', 'selectAll'], ['copy']])
  expect(electron.popup).toHaveBeenCalledWith({ window })
})

test('a second instance hands its model over and opens no window', async () => {
  const file = join(folder, 'mine.model')
  writeFileSync(file, `\ufeff${MODEL}`, 'utf16le')
  electron.hasLock = false
  expect(await start(file)).toBeUndefined()
  expect(await electron.exited).toBe(0)
  const [data] = electron.app.requestSingleInstanceLock.mock.calls[0]
  const [lockFolder] = electron.app.setPath.mock.calls

  electron = new FakeElectron()
  const window = await start('resonance')
  expect(electron.app.setPath.mock.calls).toEqual([lockFolder])
  const events = listen(await ask('/api/events'))
  expect((await events.next('open-model')).fileName).toBe('resonance')
  window.isMinimized.mockReturnValue(true)
  electron.app.emit('second-instance', {}, [], folder, structuredClone(data))
  expect(await events.next('open-model')).toEqual({ type: 'open-model', fileName: 'mine', modelText: MODEL })
  expect(window.restore).toHaveBeenCalled()
})

test('a file that macOS hands over before the app is ready is opened', async () => {
  await launch()
  expect(emitCancellable(electron.app, 'open-file', {}, 'examples/buck.model')).toBe(true)
  await electron.becomeReady()
  expect((await listen(await ask('/api/events')).next('open-model')).fileName).toBe('buck')
})

test('a file of another format is converted, or its fault is reported', async () => {
  const [sound, noisy] = [join(folder, 'leak.ode'), join(folder, 'noisy.ode')]
  writeFileSync(sound, 'dx/dt=-x')
  writeFileSync(noisy, "x'=w\nwiener w")
  await start(sound)
  const opened = await listen(await ask('/api/events')).next('open-model')
  expect(opened).toEqual({ type: 'open-model', fileName: 'leak', modelText: expect.stringContaining("x' = -x") })
  emitCancellable(electron.app, 'open-file', {}, noisy)
  await expect.poll(() => electron.dialog.showErrorBox.mock.calls[0]?.[1]).toMatch(/^noisy.ode, line 2: /)
})

test('a missing model is reported, and the window still opens', async () => {
  expect(await start('missing.model')).toBeDefined()
  expect(electron.dialog.showErrorBox.mock.calls[0][1]).toContain('missing.model')
})

test('the missing model of a second instance is reported by the first', async () => {
  electron.hasLock = false
  await start('missing.model')
  const [data] = electron.app.requestSingleInstanceLock.mock.calls[0]

  electron = new FakeElectron()
  const window = await start()
  window.focus.mockClear()
  electron.app.emit('second-instance', {}, [], folder, null)
  expect(window.focus).toHaveBeenCalled()
  electron.app.emit('second-instance', {}, [], folder, structuredClone(data))
  expect(electron.dialog.showErrorBox.mock.calls).toEqual([[expect.any(String), expect.stringContaining('missing')]])
})

test.runIf(process.platform === 'linux')('a cache folder that cannot be made is reported', async () => {
  writeFileSync(join(folder, 'twoscale'), '')
  expect(await start()).toBeUndefined()
  expect(await electron.exited).toBe(2)
  expect(electron.dialog.showErrorBox.mock.calls[0][1]).toContain(folder)
})

test('a failed save and a crashed page are reported', async () => {
  const { webContents } = await start()
  for (const state of ['completed', 'cancelled', 'interrupted']) {
    const item = Object.assign(new EventEmitter(), { getFilename: () => `${state}.model` })
    electron.defaultSession.emit('will-download', {}, item)
    item.emit('done', {}, state)
  }
  for (const reason of ['clean-exit', 'oom']) webContents.emit('render-process-gone', {}, { reason })
  const titles = electron.dialog.showErrorBox.mock.calls.map(([title]) => title)
  expect(titles).toEqual([expect.stringContaining('interrupted.model'), expect.stringContaining('oom')])
})

test('the About panel names the version', async () => {
  await start()
  expect(electron.app.setAboutPanelOptions.mock.calls[0][0]).toMatchObject({ applicationVersion: VERSION })
})

test('a foreign archive is reported, and the app ends', async () => {
  writeFileSync(archive, 'not a database')
  expect(await start()).toBeUndefined()
  expect(await electron.exited).toBe(2)
  expect(electron.dialog.showErrorBox.mock.calls[0][1]).toContain('not a Twoscale archive')
})

test('quitting with a run under way asks first, and then stores the run as cancelled', async () => {
  const window = await start()
  const id = await startSlowRun()

  electron.dialog.showMessageBox.mockResolvedValue({ response: 0, checkboxChecked: false })
  electron.app.quit()
  window.close()
  await new Promise(setImmediate)
  expect(electron.dialog.showMessageBox).toHaveBeenCalledOnce()
  expect(window.isDestroyed()).toBe(false)

  electron.dialog.showMessageBox.mockResolvedValue({ response: 1, checkboxChecked: false })
  window.close()
  expect(await electron.exited).toBe(0)
  expect(storedStatus(id)).toBe('cancelled')
})

test('when the command that started it hangs up, it stores its runs and ends without a question', async () => {
  const { env, hangUp } = await offerLifeline()
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value)
  onTestFinished(() => void vi.unstubAllEnvs())
  await start()
  const id = await startSlowRun()
  hangUp()
  expect(await electron.exited).toBe(0)
  expect(electron.dialog.showMessageBox).not.toHaveBeenCalled()
  expect(storedStatus(id)).toBe('cancelled')
})

test('closing an idle window quits without a question', async () => {
  expect((await start()).close()).toBe(true)
  electron.app.emit('window-all-closed')
  expect(await electron.exited).toBe(0)
  expect(electron.dialog.showMessageBox).not.toHaveBeenCalled()
})
