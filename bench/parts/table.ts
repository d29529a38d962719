/** How long the run table takes to open in Chromium, from the request for the page to its rows and filters. */
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Browser } from 'playwright-core'
import { launchChromium, serve, type Server } from '../../scripts/browser.ts'
import { openArchive } from '../../src/main/archive/index.ts'
import { countOf } from '../../src/shared/format.ts'
import { fillArchive } from '../archive.ts'
import { duration } from '../markdown.ts'
import { median } from '../timing.ts'
import type { Section } from '../verdicts.ts'

const SIZES = [100, 10_000]
const TURNS = 15

/** Runs in the page. It resolves in the frame after the rows are drawn, or once the filters' choices have come. */
function timeOpening(): void {
  const drawn = (): boolean => document.querySelectorAll('tbody tr[aria-rowindex]').length > 10
  const filters = (): boolean => performance.getEntriesByType('resource').some(({ name }) => name.endsWith('/facets'))
  const opened = new Promise<number>((resolve) => {
    const look = (): number => requestAnimationFrame(drawn() && filters() ? () => resolve(performance.now()) : look)
    look()
  })
  Object.assign(window, { opened })
}

async function secondsToOpen(browser: Browser, { address }: Server, runs: number): Promise<number> {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } })
  await page.addInitScript(timeOpening)
  await page.goto(address, { waitUntil: 'commit' })
  const milliseconds = await page.evaluate<number>('window.opened')
  await page.getByText(countOf(runs, 'run'), { exact: true }).waitFor()
  await page.close()
  return milliseconds / 1000
}

function filledArchive(folder: string, runs: number): string {
  const archive = openArchive(join(folder, `${runs}.sqlite`))
  fillArchive(archive, runs)
  archive.close()
  return archive.path
}

export async function table(): Promise<Section> {
  const folder = mkdtempSync(join(tmpdir(), 'twoscale-bench-'))
  const browser = await launchChromium()
  const servers: Server[] = []
  try {
    for (const runs of SIZES) servers.push(await serve(filledArchive(folder, runs)))
    const times = SIZES.map((): number[] => [])
    for (let turn = 0; turn < TURNS; turn++)
      for (const [i, runs] of SIZES.entries()) times[i].push(await secondsToOpen(browser, servers[i], runs))
    const [few, many] = times.map(median)
    const title = 'Opening the run table with 10,000 runs over 100'
    return {
      targets: [{ title, measured: many / few, from: `${duration(many)}, ${duration(few)}`, bound: { atMost: 1.5 } }],
    }
  } finally {
    await Promise.all([browser.close(), ...servers.map(({ stop }) => stop())])
    rmSync(folder, { recursive: true })
  }
}
