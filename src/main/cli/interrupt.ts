import { EXIT, tell } from './output.ts'

/** One Ctrl+C arrives twice when the launcher passes it on, so only a later one counts as a second. */
const ECHO_MS = 1000

/** Aborts on Ctrl+C or a request to end, which leaves the command time to store what it has. */
export function interruption(): AbortSignal {
  const controller = new AbortController()
  let first = Infinity
  function interrupt(): void {
    first = Math.min(first, performance.now())
    controller.abort()
    if (performance.now() - first < ECHO_MS) return
    tell('Stopped at once. Runs that were under way will read as interrupted.')
    process.exit(EXIT.failure)
  }
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, interrupt)
  return controller.signal
}
