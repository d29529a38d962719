/** What the window may do, apart from the wiring that enforces it. */
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import type { BrowserWindowConstructorOptions, CustomScheme, MessageBoxOptions } from 'electron'

export const SCHEME: CustomScheme = {
  scheme: 'twoscale',
  privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true, codeCache: true },
}

export const HOME = `${SCHEME.scheme}://app/`

/** Compares parts, because Node gives every address of a private scheme the origin "null". */
export function isOwn(address: string): boolean {
  const url = URL.parse(address)
  return url?.protocol === `${SCHEME.scheme}:` && url.host === 'app'
}

/** A request without an initiator is Electron's own, such as the first load of the page. */
export function mayAnswer({ url, initiatorOrigin }: { url: string; initiatorOrigin?: string }): boolean {
  return isOwn(url) && (initiatorOrigin === undefined || isOwn(initiatorOrigin))
}

/** The main frame stays on the page. A frame inside it may only hold the preview of a report. */
export function mayNavigate({ url, isMainFrame }: { url: string; isMainFrame: boolean }): boolean {
  return isMainFrame ? isOwn(url) && new URL(url).pathname === '/' : url === 'about:srcdoc'
}

/** Copy buttons write to the clipboard, and Save to a single file that the user has picked or dropped. */
export function mayUse(permission: string, origin: string, details: object = {}): boolean {
  const isFile = permission === 'fileSystem' && 'isDirectory' in details && details.isDirectory === false
  return (permission === 'clipboard-sanitized-write' || isFile) && isOwn(origin)
}

export function windowOptions(icon: string): BrowserWindowConstructorOptions {
  return {
    title: 'Twoscale',
    icon,
    width: 1440,
    height: 900,
    minWidth: 800,
    minHeight: 560,
    name: 'main',
    windowStatePersistence: true,
    // The spelling checker would fetch its dictionaries from the network.
    webPreferences: { sandbox: true, contextIsolation: true, nodeIntegration: false, spellcheck: false },
  }
}

export const QUIT_ANSWER = 1

export const QUIT_QUESTION: MessageBoxOptions = {
  type: 'question',
  message: 'Runs are still under way. Quit anyway?',
  detail: 'They will be cancelled. Their finished levels stay in the archive, and you can run them again.',
  buttons: ['Keep running', 'Cancel runs and quit'],
  defaultId: 0,
  cancelId: 0,
}

export interface Launch {
  archive?: string
  model?: string
}

/** Unpackaged, Electron's first argument is the app's folder. Chromium's own switches may stand anywhere. */
export function readLaunch(argv: string[], isPackaged: boolean): Launch {
  const options = { archive: { type: 'string' } } as const
  const { values, positionals } = parseArgs({ args: argv.slice(1), options, strict: false })
  const model = positionals.at(isPackaged ? 0 : 1)
  return {
    archive: typeof values.archive === 'string' ? values.archive : undefined,
    // File managers on Linux may pass an address.
    model: model?.startsWith('file://') ? fileURLToPath(model) : model,
  }
}
