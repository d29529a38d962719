import { describe, expect, test } from 'vitest'
import { FORCED_ODE, PACED_CELLML } from '../../solver/formats/samples.ts'
import { readResult, sitting, textOf } from '../session.ts'

describe('files of other formats', () => {
  const app = sitting()

  async function drop(name: string, text: string) {
    const dataTransfer = await app.page.evaluateHandle(
      ({ name, text }) => {
        const transfer = new DataTransfer()
        transfer.items.add(new File([text], name))
        return transfer
      },
      { name, text },
    )
    await app.page.getByRole('main').dispatchEvent('drop', { dataTransfer })
  }

  test('a dropped file becomes model text, and its guesses are told', async () => {
    await app.button('Solve resonance').waitFor()
    await drop('cell.cellml', PACED_CELLML)
    await textOf(app.page.locator('h1')).toBe('cell.model')
    await textOf(app.field('Model')).toContain("V' = stimulus - (V + 80)/tau")
    await textOf(app.region('Notices')).toMatch(/Converted cell\.cellml.*guessed.*notes/)
  })

  test('it solves, and its run shows the text', async () => {
    await app.field('end').fill('1e9')
    await app.button('Solve').click()
    await textOf(app.region('Result')).toContain('The error bar meets the target')
    const [value, bar] = readResult(await app.region('Result').innerText())
    // Over a period, the leak (V + 80)/20 takes away what a stimulus of 5 brings in 2 of 50 ms.
    expect(Math.abs(value - -76)).toBeLessThanOrEqual(bar)
    await textOf(app.page.getByRole('main')).toContain('Converted from cell.cellml')
    await app.visit('Editor')
  })

  test('a file that cannot be converted is refused with its line, and the draft stays', async () => {
    await drop('noisy.ode', "x'=w\nwiener w")
    await textOf(app.page.getByRole('alert')).toMatch(/^noisy\.ode, line 2: .*wiener/)
    await textOf(app.page.locator('h1')).toBe('cell.model')
  })

  test('Open offers these files, and Save does not write over one', async () => {
    await app.pickedFile('leak.ode', FORCED_ODE)
    await app.answerFileDialogs('leak.ode')
    await app.button('Open…').click()
    await textOf(app.page.locator('h1')).toBe('leak.model')
    await app.answerFileDialogs('leak.model')
    await app.button('Save').click()
    await textOf(app.region('Notices')).toContain('Saved leak.model')
    expect(await app.pickedFile('leak.ode')).toBe(FORCED_ODE)

    await app.withoutFileHandles()
    const [chooser] = await Promise.all([app.page.waitForEvent('filechooser'), app.button('Open…').click()])
    expect(await chooser.element().getAttribute('accept')).toContain('.cellml,.mmt,.ode,.sbml,.xml')
  })
})
