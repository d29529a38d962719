import type { JobEvent, QueueState } from '../../shared/activity.ts'

export type MenuCommand =
  | 'new'
  | 'open'
  | 'save'
  | 'saveAs'
  | 'import'
  | 'export'
  | 'report'
  | 'solve'
  | 'editor'
  | 'runs'
  | 'studies'
  | 'comparisons'
  | 'examples'
  | 'back'
  | 'forward'
  | 'theme'
  | 'reference'
  | 'shortcuts'

/** What a door asks of the page. */
export type PageCommand =
  | { type: 'menu'; command: MenuCommand }
  /** `fileName` has no folder and no `.model`. */
  | { type: 'open-model'; fileName: string; modelText: string }

/** The JSON in each message of `GET /api/events`. A stream begins with `connected`, also when it reconnects. */
export type AppEvent = { type: 'connected'; queue: QueueState } | JobEvent | PageCommand

type Page = (command: PageCommand) => void

/** The pages that are listening. A command goes to the newest, so that a model does not open in every tab. */
export class Pages {
  #pages: Page[] = []
  #waiting: PageCommand | null = null

  get count(): number {
    return this.#pages.length
  }

  /** With no page yet, as at the start, the latest command waits for the first. */
  send(command: PageCommand): void {
    const page = this.#pages.at(-1)
    this.#waiting = page ? null : command
    page?.(command)
  }

  /** Gives the way to stop listening. */
  join(page: Page): () => void {
    this.#pages.push(page)
    if (this.#waiting) this.send(this.#waiting)
    return () => {
      this.#pages = this.#pages.filter((other) => other !== page)
    }
  }
}
