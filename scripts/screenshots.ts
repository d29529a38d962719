/**
 * Makes the pictures of the app in docs/images again, from real runs: `npm run screenshots`, after a build.
 * With `-- --review FOLDER` it takes every view instead, in both themes and at both sizes, for looking at.
 */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import type { Browser, Page } from 'playwright-core'
import { diffusionChain } from '../bench/models.ts'
import { readExample } from '../src/main/examples.ts'
import { packagePath } from '../src/main/package.ts'
import type { RunRow } from '../src/shared/records.ts'
import { launchChromium, serve, twoscale } from './browser.ts'

interface View {
  address: string
  /** Brings about what is to be seen. */
  arrange?: (page: Page) => Promise<unknown>
}

interface Shot {
  theme: 'light' | 'dark'
  size: { width: number; height: number }
  path: string
}

const LARGE = { width: 1440, height: 900 }
const SMALL = { width: 1024, height: 700 }
const PUBLISHED = new Map(
  Object.entries({
    run: 'light',
    whole: 'dark',
    editor: 'dark',
    runs: 'light',
    compare: 'light',
    study: 'light',
  } as const),
)
/** For previews and charts to be drawn, once no request is under way. */
const SETTLE_MS = 900
const PATIENCE_MS = 180_000

const press = (name: string) => (page: Page) => page.getByRole('button', { name, exact: true }).click()
const section = (name: string) => (page: Page) => page.getByRole('navigation').getByRole('button', { name }).click()

async function fillArchive(folder: string, archive: string): Promise<Record<string, View>> {
  const solve = async (model: string, name: string, ...options: string[]): Promise<string> =>
    (await twoscale<RunRow>(archive, 'solve', model, '--name', name, ...options)).id
  const study = async (...args: string[]): Promise<string> =>
    (await twoscale<RunRow[]>(archive, 'sweep', ...args))[0].study!.id
  const file = (name: string, text: string): string => (writeFileSync(join(folder, name), text), join(folder, name))

  const grid = await study(
    'buck',
    '--name',
    'Junction temperature over duty and load',
    '--vary',
    'duty=0.25:0.5:11',
    '--vary',
    'load=2:3:5',
  )
  const steps = await study(
    'resonance',
    '--name',
    'Step sizes',
    '--method',
    'uniform',
    '--levels',
    '1',
    '--vary-option',
    'macro-step=20000,10000,5000,2500',
    '--vary-option',
    'micro-step=0.025,0.0125,0.00625',
  )
  const failing = await study(
    'resonance',
    '--name',
    'Too little damping',
    '--vary',
    'damping=-0.2,0.2,0.4,0.6,0.8',
    '--sensitivities',
  )
  const chain = await solve(file('chain.model', diffusionChain(23)), 'Diffusion chain, 24 states')
  const unstable = readExample('resonance')!
    .text.replace("damping*u'", "(damping - y)*u'")
    .replace(/^reference.*/m, '')
  const failed = await solve(file('unstable.model', unstable), 'Damping that fades')
  for (const example of ['stiff', 'spike', 'fatigue']) await solve(example, readExample(example)!.title)
  const doses = await solve('rifampicin', 'Four weeks of 600 mg', '--tag', 'dosing')
  const goals = await solve('dosing', 'Half a year of 300 mg', '--sensitivities', '--tag', 'dosing')
  const buck = await solve('buck', 'Converter at 37% duty', '--sensitivities', '--tag', 'thermal')
  const paper = ['--macro-step', '50000', '--micro-step', '0.05', '--rtol', '1e-3', '--tag', 'paper']
  const uniform = await solve('sigmoid', 'Uniform refinement', '--method', 'uniform', ...paper)
  const adaptive = await solve('sigmoid', 'Adaptive refinement', '--method', 'adaptive', ...paper)
  const first = await solve('sigmoid', 'first light', '--rtol', '1e-4')

  const heart = await solve('ventricle', 'A heart cell, paced for 1,000 beats')
  const ice = await solve('sea-ice', 'Sea ice over 2,000 years')
  const plaque = await solve('plaque', 'Plaque in a channel')

  const run = (id: string, arrange?: View['arrange']): View => ({ address: `/runs/${id}`, arrange })
  const mixed = `/compare?run=${adaptive}&run=${failed}&run=${buck}`
  return {
    examples: { address: '/examples' },
    editor: { address: '/examples', arrange: press('Edit buck') },
    language: { address: '/editor?pane=reference', arrange: (page) => page.getByText('Expert options').click() },
    recent: { address: '/examples', arrange: (page) => press('Edit stiff')(page).then(() => press('Recent')(page)) },
    sweep: { address: '/editor', arrange: press('Sweep…') },
    runs: { address: '/runs' },
    run: { address: `/runs/${heart}?from=992000&to=1000000` },
    whole: run(ice, section('Solution')),
    upstroke: { address: `/runs/${heart}?of=V&of=INa&from=999048&to=999054`, arrange: section('Solution') },
    array: run(plaque, section('Solution')),
    meshes: run(adaptive, section('Meshes')),
    convergence: run(adaptive, section('Convergence')),
    sensitivities: run(buck, section('Sensitivities')),
    report: run(first, press('Report…')),
    failed: run(failed),
    states: run(chain),
    resolved: run(doses),
    goals: run(goals),
    blocks: run(goals, section('Meshes')),
    compare: { address: `/compare?run=${uniform}&run=${adaptive}&run=${first}` },
    differences: { address: mixed, arrange: section('Settings') },
    study: { address: `/studies/${grid}` },
    orders: { address: `/studies/${steps}`, arrange: section('Orders') },
    failures: { address: `/studies/${failing}` },
    reproduction: {
      address: '/studies',
      arrange: (page) =>
        press('Reproduce the paper')(page).then(() => page.getByText('Add the resolved run').waitFor()),
    },
    studies: { address: '/studies' },
    comparisons: { address: '/comparisons' },
    queue: { address: '/queue' },
    bin: { address: '/bin', arrange: press('Shortcuts and version') },
  }
}

async function take(browser: Browser, address: string, view: View, shots: Shot[]): Promise<void> {
  const page = await browser.newPage({ viewport: LARGE, deviceScaleFactor: 1.5 })
  page.setDefaultTimeout(PATIENCE_MS)
  const pending = new Set<unknown>()
  page.on('request', (request) => /\/api\/(?!events)/.test(request.url()) && pending.add(request))
  page.on('requestfinished', (request) => pending.delete(request))
  page.on('requestfailed', (request) => pending.delete(request))
  page.on('pageerror', (error) => console.error(`${view.address}: ${error}`))
  async function settle(): Promise<void> {
    for (let waited = 0; waited < PATIENCE_MS; waited += SETTLE_MS) {
      await page.waitForTimeout(SETTLE_MS)
      if (pending.size === 0 && (await page.locator('[aria-busy=true]').count()) === 0) return
    }
    throw new Error(`The view at ${view.address} did not come to rest.`)
  }

  await page.goto(`${address}#${view.address}`)
  await settle()
  if (view.arrange) await view.arrange(page).then(settle)
  await page.mouse.move(0, 0)
  for (const { theme, size, path } of shots) {
    await page.emulateMedia({ colorScheme: theme })
    await page.setViewportSize(size)
    await settle()
    await page.screenshot({ path })
    console.log(path)
  }
  await page.close()
}

function shotsOf(name: string, review?: string): Shot[] {
  if (!review) {
    const theme = PUBLISHED.get(name)
    return theme ? [{ theme, size: LARGE, path: packagePath('docs', 'images', `app-${name}.png`) }] : []
  }
  return [LARGE, SMALL].flatMap((size) =>
    (['light', 'dark'] as const).map((theme) => ({
      theme,
      size,
      path: join(review, `${name}-${theme}-${size.width}.png`),
    })),
  )
}

const { review } = parseArgs({ options: { review: { type: 'string' } } }).values
const folder = mkdtempSync(join(tmpdir(), 'twoscale-screenshots-'))
const archive = join(folder, 'archive.sqlite')
const [browser, server] = await Promise.all([launchChromium(), serve(archive)])
try {
  for (const [name, view] of Object.entries(await fillArchive(folder, archive))) {
    const shots = shotsOf(name, review)
    if (shots.length > 0) await take(browser, server.address, view, shots)
  }
} finally {
  await Promise.all([browser.close(), server.stop()])
  rmSync(folder, { recursive: true })
}
