import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { twoscale } from '../../../scripts/browser.ts'
import { exactResult, MODEL } from '../../main/doors.ts'
import { sitting, textOf } from '../session.ts'

/** With a negative decay the fast state grows without bound. */
const DECAYING = MODEL.replace('gain = 2,', 'gain = 2, decay = 1,').replace('- u', '- decay*u')

describe('studies, reports and exchange', () => {
  const app = sitting()
  const counts = () => app.page.getByRole('navigation', { name: 'Sections' })

  async function vary(axis: number, variable: string, values: string) {
    const fields = app.page.getByRole('group', { name: `Axis ${axis}` })
    await fields.getByLabel('Vary', { exact: true }).selectOption({ label: variable })
    await fields.getByLabel('Over a').selectOption('list')
    await fields.getByLabel('Values').fill(values)
  }

  test('a sweep of two parameters gives a line plot and a heat map, with its failures', async () => {
    await app.visit('Editor')
    await app.typeModel(DECAYING)
    await app.button('Sweep…').click()
    await vary(1, 'gain', '1, two')
    expect(await app.button('Start the sweep').isDisabled()).toBe(true)
    await vary(1, 'gain', '1, 2, 3')
    await app.button('Vary another').click()
    await vary(2, 'decay', '-1, 1')
    await app.field('Name of the study').fill('grid')
    await app.expectAccessible()
    await app.button('Start the sweep').click()
    await textOf(counts()).toMatch(/3 done\s+3 failed/)
    await textOf(app.chart('final(y) against gain')).toMatch(/failed: (unstable-orbit|blow-up)/)
    const cells = (await app.dataOf('final(y) against gain and decay')).filter(([series]) => series === 'final(y)')
    expect(cells.map((cell) => Number(cell[3]))).toEqual([1, 2, 3].map((gain) => expect.closeTo(exactResult(gain), 5)))
    await app.expectAccessible()
  })

  test('the model can be saved under the name that the repeating command uses', async () => {
    const { name, bytes } = await app.download(() => app.button('Save the model').click())
    expect(String(bytes)).toBe(DECAYING)
    await textOf(app.region('Model and settings')).toContain(`twoscale sweep ${name} `)
  })

  test('a click on empty space opens nothing, and a double click only resets the zoom', async () => {
    const address = app.page.url()
    const line = app.chart('final(y) against gain').locator('canvas')
    const { width, height } = (await line.boundingBox())!
    await line.click({ position: { x: 0.25 * width, y: 0.1 * height } })
    const map = app.chart('final(y) against gain and decay').locator('canvas')
    await map.press('+')
    await app.button('Reset zoom').waitFor()
    await map.dblclick({ position: { x: 0.47 * width, y: 0.2 * height } })
    await app.button('Reset zoom').waitFor({ state: 'detached' })
    // Longer than a click on a zoomed chart waits for a second one.
    await app.page.waitForTimeout(600)
    expect(app.page.url()).toBe(address)
  })

  test('a click on a cell opens its run', async () => {
    const canvas = app.chart('final(y) against gain and decay').locator('canvas')
    const { width, height } = (await canvas.boundingBox())!
    await canvas.click({ position: { x: 0.47 * width, y: 0.2 * height } })
    await textOf(app.page.locator('h1')).toMatch(/gain=2, decay=1$/)
    await app.link('Its study').click()
  })

  test('a report has a preview that follows its title and sections', async () => {
    await app.button('Report…').click()
    const preview = app.page.frameLocator('iframe').locator('body')
    await textOf(preview).toContain('Overview')
    await app.field('Title').fill('<script>alert(1)</script> γ')
    await app.page.getByRole('checkbox', { name: 'Overview' }).uncheck()
    await textOf(preview).not.toContain('Overview')
    await textOf(preview).toContain('<script>alert(1)</script> γ')
    await app.expectAccessible()
    const { name, bytes } = await app.download(() => app.button('Save the report').click())
    expect([name.slice(-4), bytes.toString('latin1', 0, 4)]).toEqual(['.pdf', '%PDF'])
  })

  test('a study leaves by export, and runs arrive by import, once', async () => {
    const other = join(app.folder, 'other.sqlite')
    const { path } = await app.download(() => app.choose('More actions', 'Export'))
    expect(await twoscale(other, 'import', path)).toMatchObject({ runs: 6, studies: 1 })
    const { id } = await twoscale(other, 'solve', 'resonance', '--name', 'from a colleague')
    const gift = join(app.folder, 'gift.twoscale')
    await twoscale(other, 'export', id, '--out', gift)
    await app.visit('Runs')
    await app.upload(() => app.button('Import…').click(), gift)
    await app.link('from a colleague').waitFor()
    await app.upload(() => app.button('Import…').click(), gift)
    await textOf(app.region('Notices')).toContain('nothing new')
  })

  test('each foreign file is refused by name', async () => {
    const files = ['holiday', 'letter'].map((name) => join(app.folder, `${name}.twoscale`))
    for (const file of files) writeFileSync(file, 'not an export')
    await app.upload(() => app.button('Import…').click(), files)
    await textOf(app.page.getByRole('alert')).toMatch(/holiday\.twoscale[^]*letter\.twoscale/)
    app.expectRefusal(422, 2)
    await app.page.getByRole('alert').getByRole('button', { name: 'Dismiss' }).click()
  })

  test('importing a study that lies in the bin says so, and leads there', async () => {
    await app.visit('Studies')
    await app.button('Move grid to the bin').click()
    await app.page.getByText('No studies yet').waitFor()
    await app.upload(() => app.button('Import…').click(), join(app.folder, 'grid.twoscale'))
    await textOf(app.region('Notices')).toContain('6 runs already here; 6 in the bin')
    await app.button('Show the bin').click()
    await app.button('Restore with its runs').click()
  })

  test('a sweep of the micro step shows second order, and its limit can be a reference', async () => {
    await app.visit('Studies')
    await app.button('New sweep…').click()
    await vary(1, 'micro step k', '0.05, 0.025, 0.0125, 0.00625')
    await app.button('Start the sweep').click()
    await textOf(counts()).toContain('4 done')
    await textOf(app.page.getByRole('table', { name: 'Observed orders' })).toMatch(/0\.00625\s+\S+\s+(2\.0|1\.9)/)
    await app.link('Use it as a reference').click()
    await app.button('Reference: a value').waitFor()
    await textOf(app.page.getByRole('table', { name: 'Levels' })).toContain('effectivity')
  })

  test('one button starts the paper’s reproduction, which can be cancelled and taken up again', async () => {
    await app.visit('Studies')
    await app.button('Reproduce the paper').click()
    await textOf(counts()).toMatch(/\d+ done/)
    await app.button('Cancel').click()
    await app.button('Run what is missing').hover()
    const requests: string[] = []
    app.page.on('request', (request) => requests.push(request.url()))
    // The second half of a double click on Cancel, whose place this button has taken.
    await app.page.mouse.down({ clickCount: 2 })
    await app.page.mouse.up({ clickCount: 2 })
    await textOf(app.region('Findings')).toContain('damping')
    await textOf(app.region('The paper’s tables')).toContain('not run')
    expect(requests.filter((address) => address.endsWith('/resume'))).toEqual([])
  })
})
