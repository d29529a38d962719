/** A user's sitting with the built app: its own archive, server and page, in a browser that all sittings share. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import axe from 'axe-core'
import type { Browser, Locator, Page } from 'playwright-core'
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest'
import { launchChromium, serve, twoscale, type Server } from '../../scripts/browser.ts'
import { scratchFolders } from '../main/doors.ts'

const PATIENCE_MS = 30_000

const newFolder = scratchFolders()
let browser: Browser
beforeAll(async () => void (browser = await launchChromium()))
afterAll(() => browser.close())

export class Session {
  readonly folder = newFolder()
  readonly archive = join(this.folder, 'archive.sqlite')
  /** Console errors, uncaught errors and requests to any other host. */
  complaints: string[] = []
  page!: Page
  #server!: Server

  async start() {
    this.#server = await serve(this.archive)
    const { origin } = new URL(this.#server.address)
    const context = await browser.newContext({ viewport: { width: 1440, height: 900 } })
    this.page = await context.newPage()
    this.page.setDefaultTimeout(PATIENCE_MS)
    this.page.on('console', (message) => message.type() === 'error' && this.complaints.push(message.text()))
    this.page.on('pageerror', (error) => this.complaints.push(String(error)))
    this.page.on('request', (request) => {
      if (new URL(request.url()).origin !== origin) this.complaints.push(`fetched ${request.url()}`)
    })
    await this.page.goto(this.#server.address)
  }

  async stop() {
    await this.page.context().close()
    await this.#server.stop()
  }

  async restart() {
    await this.stop()
    await this.start()
  }

  /** Leaves the page open without its server. */
  stopServer() {
    return this.#server.stop()
  }

  cli<Output>(...args: string[]) {
    return twoscale<Output>(this.archive, ...args)
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true })
  }

  link(name: string | RegExp) {
    // The queue, below the view, may list the same name.
    return this.page.locator('main > .page').getByRole('link', { name, exact: true })
  }

  field(name: string | RegExp) {
    return this.page.getByLabel(name, { exact: true })
  }

  region(name: string) {
    return this.page.getByRole('region', { name, exact: true })
  }

  chart(name: string | RegExp) {
    return this.page.getByRole('figure', { name, exact: true })
  }

  async visit(view: string) {
    await this.page.getByRole('navigation', { name: 'Views' }).getByRole('link', { name: view }).click()
    await this.page.locator(`nav [aria-current=page]:has-text("${view}")`).waitFor()
  }

  async choose(menu: string | RegExp, item: string | RegExp) {
    await this.button(menu).click()
    await this.page.getByRole('menuitem', { name: item }).click()
  }

  async typeModel(text: string) {
    await this.field('Model').click()
    await this.page.keyboard.press('ControlOrMeta+A')
    await this.page.keyboard.insertText(text)
  }

  async download(action: () => Promise<unknown>) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), action()])
    const path = join(this.folder, download.suggestedFilename())
    await download.saveAs(path)
    return { name: download.suggestedFilename(), path, bytes: readFileSync(path) }
  }

  async upload(action: () => Promise<unknown>, path: string | string[]) {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), action()])
    await chooser.setFiles(path)
  }

  /** Chromium's own file dialogs cannot be driven. This answers them with a real handle to a file of its private store. */
  async answerFileDialogs(name: string | null) {
    await this.page.evaluate((name) => {
      async function pick() {
        if (name === null) throw new DOMException('The user aborted a request.', 'AbortError')
        return (await navigator.storage.getDirectory()).getFileHandle(name, { create: true })
      }
      Object.assign(window, { showSaveFilePicker: pick, showOpenFilePicker: async () => [await pick()] })
    }, name)
  }

  /** The text of such a file, after writing `text` to it if that is given. */
  pickedFile(name: string, text?: string) {
    return this.page.evaluate(
      async ({ name, text }) => {
        const handle = await (await navigator.storage.getDirectory()).getFileHandle(name, { create: true })
        if (text !== undefined) await new Blob([text]).stream().pipeTo(await handle.createWritable())
        return (await handle.getFile()).text()
      },
      { name, text },
    )
  }

  /** Makes the page one of a browser without file handles, as Firefox is. */
  async withoutFileHandles() {
    await this.page.evaluate(
      () => void Object.assign(window, { showSaveFilePicker: undefined, showOpenFilePicker: undefined }),
    )
  }

  async api(path: string, data?: object) {
    const address = new URL(`/api/${path}`, this.page.url()).href
    return (await this.page.request.fetch(address, { method: data ? 'POST' : 'GET', data })).json()
  }

  /** The data of a chart, as its CSV export gives them. */
  async dataOf(title: string | RegExp) {
    const file = await this.download(async () => {
      await this.chart(title)
        .getByRole('button', { name: /^Export/ })
        .click()
      await this.page.getByRole('menuitem', { name: 'All data as CSV' }).click()
    })
    return String(file.bytes)
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(','))
  }

  /** In both themes, since contrast depends on them. */
  async expectAccessible() {
    await this.page.evaluate(`window.axe || eval(${JSON.stringify(axe.source)})`)
    for (const colorScheme of ['dark', 'light'] as const) {
      await this.page.emulateMedia({ colorScheme })
      await this.page.locator(`html[data-theme=${colorScheme}]`).waitFor()
      const only = colorScheme === 'dark' ? { runOnly: ['color-contrast'] } : {}
      const options = JSON.stringify({ ...only, iframes: false, resultTypes: ['violations'] })
      const { violations } = await this.page.evaluate<axe.AxeResults>(`axe.run(${options})`)
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')
      expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([])
    }
  }

  /** For a step in which the server rightly refuses something, which Chromium logs as an error. */
  expectRefusal(status: number, times = 1) {
    expect(this.complaints.splice(0)).toEqual(Array(times).fill(expect.stringContaining(`status of ${status}`)))
  }
}

/** The tests of one `describe` go on from each other, as a user does, and none may leave a complaint. */
export function sitting(prepare?: (session: Session) => Promise<unknown>): Session {
  const session = new Session()
  beforeAll(async () => {
    await prepare?.(session)
    await session.start()
  })
  let broken = false
  beforeEach(({ skip, onTestFailed }) => {
    // After a failure the page is not where the next step expects it, which would only wait for its time-out.
    skip(broken, 'an earlier step failed')
    onTestFailed(() => void (broken = true))
  })
  afterEach(() => expect(session.complaints.splice(0)).toEqual([]))
  afterAll(() => session.stop())
  return session
}

export function eventually<T>(read: () => T | Promise<T>) {
  return expect.poll(read, { timeout: PATIENCE_MS })
}

export function textOf(locator: Locator) {
  return eventually(() => locator.innerText())
}

export function countOf(locator: Locator) {
  return eventually(() => locator.count())
}

/** The pixels of a chart that have a colour, as its series do and its axes and grid do not. */
export function colouredPixels(chart: Locator): Promise<number> {
  return chart.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
    const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height)
    let count = 0
    for (let i = 0; i < data.length; i += 4) if (data[i + 3] > 128 && Math.abs(data[i] - data[i + 2]) > 60) count++
    return count
  })
}

/** The number and the bar of `1.234 ± 5.6×10⁻⁷`. */
export function readResult(text: string): [value: number, bar: number] {
  const plain = text.normalize('NFKC').replaceAll('−', '-').replaceAll('×10', 'e')
  const [, value, bar] = /(\S+)\s*±\s*(\S+)/.exec(plain)!
  return [Number(value), Number(bar)]
}
