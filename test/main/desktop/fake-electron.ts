/**
 * As much of Electron as the desktop door uses. Each part is checked against Electron's declarations, and
 * enforces the rules on order that its documentation gives.
 */
import { EventEmitter } from 'node:events'
import type * as Electron from 'electron'
import { vi } from 'vitest'

type Handler = Parameters<Electron.Protocol['handle']>[1]

/** Whether a listener prevented the default. */
export function emitCancellable(emitter: EventEmitter, name: string, fields = {}, ...args: unknown[]): boolean {
  const preventDefault = vi.fn()
  emitter.emit(name, { ...fields, preventDefault }, ...args)
  return preventDefault.mock.calls.length > 0
}

export class FakeElectron {
  readonly windows: FakeWindow[] = []
  readonly handlers = new Map<string, Handler>()
  readonly #ready = Promise.withResolvers<void>()
  readonly #exited = Promise.withResolvers<number>()
  readonly exited = this.#exited.promise
  isReady = false
  hasLock = true
  menu: Electron.MenuItemConstructorOptions[] = []
  /** Its contexts are the menus that were shown. */
  readonly popup = vi.fn<Electron.Menu['popup']>()

  readonly app = Object.assign(new EventEmitter(), {
    isPackaged: true,
    whenReady: () => this.#ready.promise,
    setPath: vi.fn<Electron.App['setPath']>(() => this.#need(false)),
    requestSingleInstanceLock: vi.fn<Electron.App['requestSingleInstanceLock']>(() => this.hasLock),
    setAboutPanelOptions: vi.fn<Electron.App['setAboutPanelOptions']>(),
    exit: (status = 0) => this.#exited.resolve(status),
    quit: () => {
      if (this.windows.every((window) => window.close()) && !emitCancellable(this.app, 'will-quit')) this.app.exit()
    },
  } satisfies Partial<Electron.App>)

  readonly protocol = {
    registerSchemesAsPrivileged: vi.fn<Electron.Protocol['registerSchemesAsPrivileged']>(() => this.#need(false)),
    handle: (scheme, handler) => {
      this.#need(true)
      this.handlers.set(scheme, handler)
    },
  } satisfies Partial<Electron.Protocol>

  readonly dialog = {
    // Before "ready", Linux shows no dialog.
    showErrorBox: vi.fn<Electron.Dialog['showErrorBox']>(() => this.#need(true)),
    showMessageBox: vi.fn<() => Promise<Electron.MessageBoxReturnValue>>(),
  } satisfies Partial<Electron.Dialog>

  readonly defaultSession = Object.assign(new EventEmitter(), {
    setSpellCheckerEnabled: vi.fn<Electron.Session['setSpellCheckerEnabled']>(),
    setPermissionCheckHandler: vi.fn<Electron.Session['setPermissionCheckHandler']>(),
    setPermissionRequestHandler: vi.fn<Electron.Session['setPermissionRequestHandler']>(),
  } satisfies Partial<Electron.Session>)

  /** What `import … from 'electron'` gives. */
  module(): Partial<Record<keyof typeof Electron, unknown>> {
    const open = (options: Electron.BrowserWindowConstructorOptions): FakeWindow => {
      this.#need(true)
      this.windows.push(new FakeWindow(options))
      return this.windows[this.windows.length - 1]
    }
    const Menu = {
      buildFromTemplate: (template) =>
        ({ items: template, popup: this.popup as Electron.Menu['popup'] }) as Electron.Menu,
      setApplicationMenu: (menu) => void (this.menu = menu?.items as unknown as Electron.MenuItemConstructorOptions[]),
    } satisfies Partial<typeof Electron.Menu>
    function BrowserWindow(options: Electron.BrowserWindowConstructorOptions): FakeWindow {
      return open(options)
    }
    const { app, protocol, dialog, defaultSession } = this
    return { app, protocol, dialog, session: { defaultSession }, Menu, BrowserWindow }
  }

  async becomeReady(): Promise<void> {
    this.isReady = true
    this.#ready.resolve()
    await new Promise(setImmediate)
  }

  #need(ready: boolean): void {
    if (this.isReady !== ready) throw new Error(`Electron allows this only ${ready ? 'after' : 'before'} "ready".`)
  }
}

type WindowPart = Pick<
  Electron.BrowserWindow,
  'loadURL' | 'isDestroyed' | 'isMinimized' | 'restore' | 'focus' | 'close'
>

export class FakeWindow extends EventEmitter implements WindowPart {
  readonly options: Electron.BrowserWindowConstructorOptions
  readonly loadURL = vi.fn<WindowPart['loadURL']>(async () => {})
  readonly isMinimized = vi.fn<WindowPart['isMinimized']>(() => false)
  readonly restore = vi.fn<WindowPart['restore']>()
  readonly focus = vi.fn<WindowPart['focus']>()
  readonly webContents = Object.assign(new EventEmitter(), {
    executeJavaScript: vi.fn<Electron.WebContents['executeJavaScript']>(async () => {}),
    setWindowOpenHandler: vi.fn<Electron.WebContents['setWindowOpenHandler']>(),
  } satisfies Partial<Electron.WebContents>)
  #closed = false

  constructor(options: Electron.BrowserWindowConstructorOptions) {
    super()
    this.options = options
  }

  isDestroyed(): boolean {
    return this.#closed
  }

  /** Whether it did close. */
  close(): boolean {
    return (this.#closed ||= !emitCancellable(this, 'close'))
  }
}
