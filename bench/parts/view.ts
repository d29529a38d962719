/** A zoom in Chromium against one march, and what a stored run takes up. */
import { mkdtempSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { launchChromium, serve, twoscale } from '../../scripts/browser.ts'
import { openArchive } from '../../src/main/archive/index.ts'
import type { RunRow } from '../../src/shared/records.ts'
import { Replay } from '../../src/solver/engines/envelope/periods.ts'
import { Meter } from '../../src/solver/meter.ts'
import { prepare } from '../../src/solver/prepare.ts'
import { duration } from '../markdown.ts'
import { median } from '../timing.ts'
import type { Section, Target } from '../verdicts.ts'

const TURNS = 9
const ALLOWED = { marches: 10, seconds: 0.1 }
const STORED_RUNS = 50

/** Runs in the page. It resolves in the frame after the waveform is drawn. */
function millisecondsToZoom(hash: string): Promise<number> {
  const caption = (): string => document.querySelector('figure[aria-label="V over time"] figcaption')!.textContent
  const start = performance.now()
  location.hash = hash
  return new Promise((resolve) => {
    const look = (): number =>
      requestAnimationFrame(caption().startsWith('The waveform') ? () => resolve(performance.now() - start) : look)
    look()
  })
}

/** Gives a timer of the flow alone through one period, as the run marched it. */
function marchTimer(path: string, id: string): (index: number) => number {
  const archive = openArchive(path)
  const [{ modelText }, envelope] = [archive.getRun(id), JSON.parse(archive.getEnvelope(id)!)]
  archive.close()
  const replay = new Replay(prepare(modelText, {}).job!.problem, new Meter(), envelope)
  return (index) => {
    const guide = replay.period(index).tape
    const options = {
      tolerance: envelope.tolerance,
      scale: Float64Array.from(replay.linkOf(index).scale),
      checked: true,
      guide,
    }
    const start = performance.now()
    replay.flow.march(guide.start, guide.place, options)
    return (performance.now() - start) / 1000
  }
}

async function zoom(archive: string): Promise<Target> {
  const { id, model } = await twoscale<RunRow>(archive, 'solve', 'ventricle')
  const march = marchTimer(archive, id)
  const [browser, server] = await Promise.all([launchChromium(), serve(archive)])
  const [zooms, marches]: number[][] = [[], []]
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } })
    for (let turn = 0; turn < TURNS; turn++) {
      await page.goto(`${server.address}#/runs/${id}`)
      await page.getByText('The band runs').first().waitFor()
      await page.locator('section[aria-busy=false]').waitFor()
      // Each is a period that has not been looked at.
      const index = 101 + 94 * turn
      const range = `from=${index * model!.period}&to=${(index + 1) * model!.period}`
      zooms.push((await page.evaluate(millisecondsToZoom, `/runs/${id}?${range}`)) / 1000)
      await page.locator('section[aria-busy=false]').waitFor()
      marches.push(march(index))
    }
  } finally {
    await Promise.all([browser.close(), server.stop()])
  }
  return {
    title: 'A zoom to one period of `ventricle` over ten marches and 100 ms',
    measured: median(zooms) / (ALLOWED.marches * median(marches) + ALLOWED.seconds),
    from: `${duration(median(zooms))}, a march ${duration(median(marches))}`,
    bound: { atMost: 1 },
  }
}

async function size(archive: string): Promise<Target> {
  await twoscale(archive, 'runs')
  const empty = statSync(archive).size
  await twoscale(archive, 'sweep', 'resonance', '--rtol', '1e-4', '--vary', `damping=0.59:0.61:${STORED_RUNS}`)
  return {
    title: 'A stored run of `resonance` at `rtol` 1e-4',
    measured: (statSync(archive).size - empty) / STORED_RUNS / 1000,
    from: `the file's growth over ${STORED_RUNS} runs`,
    bound: { atMost: 40 },
    unit: ' KB',
  }
}

export async function view(): Promise<Section> {
  const folder = mkdtempSync(join(tmpdir(), 'twoscale-bench-'))
  try {
    return { targets: [await size(join(folder, 'size.sqlite')), await zoom(join(folder, 'zoom.sqlite'))] }
  } finally {
    rmSync(folder, { recursive: true })
  }
}
