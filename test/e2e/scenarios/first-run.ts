import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { colouredPixels, countOf, eventually, readResult, sitting, textOf } from '../session.ts'

const UNSTABLE = `title Damping turns negative
period = 1
horizon = 1e12
slow y = 0
fast u = 0, u' = 0
y' = 1e-12
u'' = sin(2*pi*t) - (0.5 - y)*u' - 20*u
goal mean(u^2)
`

describe('from an empty archive to a run and its charts', () => {
  const app = sitting()

  test('an empty archive offers the examples, and one of them solves', async () => {
    await app.button('Solve resonance').waitFor()
    await app.button('Import…').waitFor()
    await app.expectAccessible()
    await app.button('Solve resonance').dblclick()
    await textOf(app.region('Result')).toContain('The error bar meets the target')
    const [value, bar] = readResult(await app.region('Result').innerText())
    expect(Math.abs(value - 1.0870416436)).toBeLessThanOrEqual(bar)
    await textOf(app.region('Result')).toMatch(/marched [\d,]+ of 600,000 periods[^]*macro[^]*micro/)
    await textOf(app.region('Result')).not.toContain('averaging')
    expect(await app.api('runs/ids', {})).toHaveLength(1)
  })

  test('a run from the command line appears without a reload, and is there after a restart', async () => {
    await app.visit('Runs')
    await app.cli('solve', 'sigmoid', '--name', 'first light', '--rtol', '1e-4', '--levels', '2')
    await app.link('first light').waitFor()
    await app.restart()
    await app.link('first light').click()
    for (const title of ['y over time', /^Error indicators/, 'Error against effort', 'Adjoint', 'Macro mesh'])
      await eventually(() => colouredPixels(app.chart(title))).toBeGreaterThan(100)
    await app.expectAccessible()
  })

  test('a click on the solution chooses the period', async () => {
    await textOf(app.chart('u within a period')).toContain('period 1,000,000')
    const canvas = app.chart('y over time').locator('canvas')
    const { width, height } = (await canvas.boundingBox())!
    await canvas.click({ position: { x: 0.8 * width, y: height / 2 } })
    for (const title of ['u within a period', 'Phase portrait'])
      await textOf(app.chart(title)).toMatch(/period [78]\d\d,\d{3}/)
  })

  test('the level slider works from the keyboard and shows that level’s mesh', async () => {
    const [{ id }] = await app.cli('runs')
    const { levels } = await app.cli('show', id)
    await app.field('Level').press('Home')
    await app.chart('Error indicators of level 1').waitFor()
    const steps = (await app.dataOf('Macro mesh')).filter(([series]) => series === 'periods in a step')
    expect(steps).toHaveLength(levels[0].macroSteps)
    await textOf(app.chart('Macro mesh')).toMatch(/Periods 1–\d+.* were marched one by one/)
  })

  test('a chart zooms, resets and hides a series, and still exports all its data', async () => {
    const chart = app.chart('Error against effort')
    const [data, pixels] = [await app.dataOf('Error against effort'), await colouredPixels(chart)]
    await chart.locator('canvas').press('+')
    await eventually(() => colouredPixels(chart)).not.toBe(pixels)
    await chart.getByRole('button', { name: 'Reset zoom' }).click()
    await eventually(() => colouredPixels(chart)).toBe(pixels)
    await chart.getByRole('button', { name: '|estimate|' }).click()
    await eventually(() => colouredPixels(chart)).toBeLessThan(pixels)
    expect(await app.dataOf('Error against effort')).toEqual(data)
  })

  test('keys and the wheel move all charts of the solution together, and never past its ends', async () => {
    const range = () => ['from', 'to'].map((key) => Number(new URLSearchParams(app.page.url().split('?')[1]).get(key)))
    const canvas = app.chart('y over time').locator('canvas')
    await canvas.press('+')
    await eventually(() => range()[0]).toBeGreaterThan(0)
    const [from, to] = range()
    for (let presses = 0; presses < 8; presses++) await canvas.press('ArrowLeft')
    await eventually(range).toEqual([0, expect.closeTo(to - from, 3)])
    await canvas.hover()
    await app.page.keyboard.down('Control')
    await app.page.mouse.wheel(0, -100)
    await app.page.keyboard.up('Control')
    await eventually(() => range()[1] - range()[0]).toBeLessThan(0.95 * (to - from))
    await app.chart('u over time').getByRole('button', { name: 'Reset zoom' }).click()
    await eventually(range).toEqual([0, 0])
  })

  test('a zoom by dragging leaves no tooltip behind', async () => {
    const chart = app.chart('Adjoint')
    const canvas = chart.locator('canvas')
    const picture = () => canvas.evaluate((element: HTMLCanvasElement) => element.toDataURL())
    await canvas.hover({ position: { x: 120, y: 30 } })
    const { x, y } = (await canvas.boundingBox())!
    await app.page.mouse.down()
    await app.page.mouse.move(x + 320, y + 160, { steps: 4 })
    await app.page.mouse.up()
    const reset = chart.getByRole('button', { name: 'Reset zoom' })
    await reset.waitFor()
    const zoomed = await picture()
    // A change of theme and back draws the chart afresh, with the pointer away from it.
    await reset.hover()
    await app.expectAccessible()
    await eventually(async () => (await picture()) === zoomed).toBe(true)
    await reset.click()
  })

  test.each([
    ['PNG', 'PNG'],
    ['SVG', '<svg'],
    ['PDF', '%PDF'],
  ])('a chart exports as %s', async (format, signature) => {
    const { name, bytes } = await app.download(() => app.choose('Export y over time', `Image as ${format}`))
    expect(name).toBe(
      `first light ${app.page.url().split('/').at(-1)!.slice(0, 8)} over-time-2.${format.toLowerCase()}`,
    )
    expect(bytes.toString('latin1', 0, 200)).toContain(signature)
  })

  test('another run can be the reference, with a warning if it solves another problem', async () => {
    await app.button('Reference: the model’s').click()
    await app.field('Another run, such as a resolved one').fill('resonance')
    await app.button(/^Oscillator driven/).click()
    await textOf(app.region('Convergence')).toContain('has other equations')
    const errors = (await app.dataOf('Error against effort')).filter(([series]) => series === '|true error|')
    expect(Number(errors.at(-1)![2])).toBeCloseTo(1.08704 - 0.59224, 2)
  })

  test('a failed run says why and when, and plots what it got to', async () => {
    const file = join(app.folder, 'unstable.model')
    writeFileSync(file, UNSTABLE)
    await app.cli('solve', file)
    await app.visit('Runs')
    await app.link('Damping turns negative').click()
    await textOf(app.region('Result')).toMatch(/No result[^]*The orbit is unstable[^]*t = /)
    const mark = (await app.dataOf('y over time')).find(([series]) => series === 'unstable-orbit')!
    expect(Number(mark[1]) / 5e11).toBeCloseTo(1, 1)
    await app.expectAccessible()
  })

  test('a run without an envelope keeps its slow states and orbits, which pointing chooses', async () => {
    const { id } = await app.cli('solve', 'resonance', '--method', 'adaptive', '--rtol', '1e-3')
    await app.page.evaluate((id) => (location.hash = `/runs/${id}`), id)
    await app.chart('Fast orbit at t = 0').waitFor()
    const canvas = app.chart('Slow states').locator('canvas')
    const { width, height } = (await canvas.boundingBox())!
    await canvas.hover({ position: { x: 0.8 * width, y: height / 2 } })
    await app.chart(/^Fast orbit at t = [3-6]\d{5}$/).waitFor()
    await app.chart(/^Phase portrait at t = [3-6]\d{5}$/).waitFor()
    await app.button('Back').click()
    await textOf(app.page.locator('h1')).toBe('Damping turns negative')
  })

  test('back, forward and the theme work, and the theme is remembered', async () => {
    await app.button('Back').click()
    await textOf(app.page.locator('h1')).toBe('Runs')
    await app.button('Forward').click()
    await textOf(app.page.locator('h1')).toBe('Damping turns negative')
    await Promise.all([app.page.waitForResponse(/settings\/theme/), app.button('Dark theme').click()])
    await app.page.reload()
    await textOf(app.page.locator('h1')).toBe('Damping turns negative')
    await countOf(app.page.locator('html[data-theme=dark]')).toBe(1)
  })

  test('an unknown run and a stopped server each say what to do', async () => {
    await app.page.evaluate(() => (location.hash = '/runs/ffffffff'))
    await textOf(app.page.getByRole('alert')).toMatch(/Could not load the run[^]*Go to the runs/)
    app.expectRefusal(404)
    await app.stopServer()
    await app.page.getByText('start it again').waitFor()
    await app.page.close()
    expect(app.complaints.splice(0).filter((text) => !text.includes('net::ERR_'))).toEqual([])
  })
})
