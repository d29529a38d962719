import { tell } from './output.ts'

const TERMINAL_MS = 100
const LOG_MS = 10_000
const CLEAR_LINE = '\r\x1b[K'

/** One line on standard error: redrawn in place on a terminal, and repeated now and then in a log. */
export class ProgressLine {
  readonly #terminal = process.stderr.isTTY && process.env.TERM !== 'dumb'
  readonly #timer = setInterval(() => this.#draw(), this.#terminal ? TERMINAL_MS : LOG_MS).unref()
  readonly #start = performance.now()
  #drawn = false
  /** Twoscale's own words only, since they reach the terminal as they are. */
  text = 'starting'

  #draw(): void {
    const line = `${Math.floor((performance.now() - this.#start) / 1000)} s  ${this.text}`
    if (!this.#terminal) return tell(line)
    // A line that wraps could not be taken back.
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1))
    this.#drawn = true
  }

  end(): void {
    clearInterval(this.#timer)
    if (this.#drawn) process.stderr.write(CLEAR_LINE)
  }
}

export function progressBar(fraction: number): string {
  const width = 20
  return `[${'#'.repeat(Math.round(width * Math.min(1, Math.max(0, fraction)))).padEnd(width, '.')}]`
}
