import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { exactResult, MODEL, SLOW } from '../../main/doors.ts'
import { colouredPixels, countOf, eventually, readResult, sitting, textOf } from '../session.ts'

describe('writing and solving a model', () => {
  const app = sitting()
  const underlined = () => app.page.locator('.cm-lintRange-error')

  async function expectResult(exact: number) {
    await textOf(app.region('Result')).toContain('The error bar meets the target')
    const [value, bar] = readResult(await app.region('Result').innerText())
    expect(Math.abs(value - exact)).toBeLessThanOrEqual(bar)
    return bar / value
  }

  test('an error is underlined as it is typed, and keeps the model from being solved', async () => {
    await app.button('Write a model').click()
    await app.typeModel(MODEL.replace('eps * gain', 'eps * gian'))
    await textOf(underlined()).toBe('gian')
    await textOf(app.region('Problems')).toMatch(/Line 8:12[^]*gain/)
    await app.expectAccessible()
    await app.page.keyboard.press('ControlOrMeta+Enter')
    await textOf(app.region('Notices')).toContain('Mend line 8 first')
    expect(await app.cli('runs')).toEqual([])
  })

  test('completion mends it, and the previews follow', async () => {
    await app.page.keyboard.type('ga')
    await app.page.getByRole('option', { name: /^gain/ }).click()
    await textOf(app.region('Problems')).toContain('No errors')
    await countOf(underlined()).toBe(0)
    await app.page.getByRole('math', { name: /gain/ }).locator('path').first().waitFor()
    await app.page.getByText('Periods can be skipped').waitFor()
    await eventually(() => colouredPixels(app.chart('Fast orbit at t = 0'))).toBeGreaterThan(100)
    await app.page.keyboard.press('F1')
    await textOf(app.region('Beside the model')).toContain('jump u by')
  })

  test('Enter ends a line, and accepts a completion only after an arrow key; Tab accepts one', async () => {
    const { keyboard } = app.page
    const lastLine = () => textOf(app.page.locator('.cm-line').last())
    async function typeAndPause(text: string) {
      await keyboard.type(text)
      await app.page.getByRole('option', { name: /^gain/ }).waitFor()
      // CodeMirror ignores keys for 75 ms after its list opens.
      await app.page.waitForTimeout(100)
    }
    await app.field('Model').press('ControlOrMeta+End')
    await typeAndPause('a = gai')
    await keyboard.press('Enter')
    await lastLine().toBe('\n')
    await typeAndPause('b = gai')
    await keyboard.press('Tab')
    await lastLine().toBe('b = gain')
    await typeAndPause(' + gai')
    await keyboard.press('ArrowDown')
    await keyboard.press('Enter')
    await lastLine().toBe('b = gain + gain')
    expect(await app.page.locator('.cm-line').nth(-2).innerText()).toBe('a = gai')
    await app.typeModel(MODEL)
  })

  test('a period that has no orbit to start on is a problem too', async () => {
    await app.field('period').fill('0.7')
    await textOf(app.region('Problems')).toContain('repeats every 7')
    await app.button('Reset period to 1').click()
    await textOf(app.region('Problems')).toContain('No errors')
  })

  test('Ctrl+Enter solves with the parameter and the accuracy of the fields', async () => {
    await app.field('gain').fill('0,5')
    await textOf(app.region('Settings')).toContain('Write 0.5')
    await app.field('gain').fill('')
    await app.field('gain').pressSequentially('2.')
    await countOf(app.button('Reset gain to 2')).toBe(0)
    await app.field('gain').press('5')
    await app.button('Reset gain to 2').waitFor()
    expect(await app.field('gain').inputValue()).toBe('2.5')
    await app.field('gain').fill('3')
    await app.field('Accuracy').selectOption('1e-7')
    await app.page.keyboard.press('ControlOrMeta+Enter')
    expect(await expectResult(exactResult(3))).toBeLessThan(1.1e-7)
  })

  test('a run can be run again, with sensitivities', async () => {
    await app.button('Run again with sensitivities').click()
    await app.chart(/^Ranked/).waitFor()
    const [, relative] = (await app.dataOf(/^Ranked/)).find((row) => row[2] === 'gain')!
    expect(Number(relative)).toBeCloseTo(1, 3)
  })

  test('an unsaved draft survives a restart', async () => {
    await app.visit('Editor')
    await app.typeModel(`${MODEL}# an idea`)
    await app.page.waitForResponse(
      (response) => !!response.request().postData()?.includes('an idea') && response.url().includes('draft'),
    )
    await app.restart()
    await app.visit('Editor')
    await textOf(app.field('Model')).toContain('# an idea')
    expect(await app.field('gain').inputValue()).toBe('3')
  })

  test('a model opens by dialog, also in UTF-16, and by drop', async () => {
    const file = join(app.folder, 'from Notepad.model')
    writeFileSync(file, `\ufeff${MODEL.replaceAll('\n', '\r\n')}# γ`, 'utf16le')
    await app.withoutFileHandles()
    await app.upload(() => app.button('Open…').click(), file)
    await textOf(app.page.locator('h1')).toBe('from Notepad.model')
    await textOf(app.field('Model')).toContain('# γ')
    const dataTransfer = await app.page.evaluateHandle((text) => {
      const transfer = new DataTransfer()
      transfer.items.add(new File([text], 'dropped.model'))
      return transfer
    }, MODEL)
    await app.field('Model').dispatchEvent('drop', { dataTransfer })
    await textOf(app.page.locator('h1')).toBe('dropped.model')
  })

  test('a model handed over by the command line opens in the editor', async () => {
    await app.visit('Runs')
    const data = { fileName: 'handed over', modelText: MODEL }
    await app.page.request.post(new URL('/api/open', app.page.url()).href, { data })
    await textOf(app.page.locator('h1')).toBe('handed over.model')
  })

  test('a long run shows in the queue and can be cancelled', async () => {
    await app.page.getByText('Expert options').click()
    await app.field('Method').selectOption(SLOW.method)
    await app.field('Degree').fill('99')
    await textOf(app.region('Settings')).toContain('Must be a whole number')
    await app.field('Degree').fill(String(SLOW.degree))
    await app.field('First micro step k').fill(String(SLOW.microStep / 100))
    await app.field('Name of the run').fill('endless')
    await app.page.keyboard.press('ControlOrMeta+Shift+Enter')
    await textOf(app.page.getByRole('list', { name: 'Under way' })).toMatch(/endless[^]*resolving every period/)
    await app.visit('Queue')
    await app.expectAccessible()
    await app.button('Cancel endless').click()
    await app.page.getByText('Nothing is under way').waitFor()
    await app.visit('Runs')
    await textOf(app.page.getByRole('row', { name: /endless/ })).toContain('cancelled')
  })

  test('charts grow as levels arrive, and a cancelled run keeps them', async () => {
    await app.visit('Editor')
    await app.field('Method').selectOption('uniform')
    await app.field('First micro step k').fill('')
    await app.field('Levels').fill('40')
    await app.field('Name of the run').fill('deep')
    await app.button('Solve').click()
    const levels = app.page.getByRole('table', { name: 'Levels' }).getByRole('row')
    await countOf(levels).toBeGreaterThan(3)
    await textOf(app.region('Result')).toContain('so far')
    await app.button('Cancel').click()
    await textOf(app.region('Result')).toContain('best value, not converged')
    await app.chart(`Error indicators of level ${(await levels.count()) - 1}`).waitFor()
    await app.visit('Runs')
  })

  test('a run opens in the editor with its settings', async () => {
    await app.link('Filtered sine').last().click()
    await app.button('Open in the editor').click()
    await eventually(() => app.field('gain').inputValue()).toBe('3')
    expect(await app.field('Accuracy').inputValue()).toBe('1e-7')
    await app.button('Reset gain to 2').click()
    await app.button('Solve').click()
    await expectResult(exactResult(2))
  })
})
