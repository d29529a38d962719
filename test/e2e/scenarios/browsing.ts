import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Database from 'better-sqlite3'
import { describe, expect, test } from 'vitest'
import { MODEL } from '../../main/doors.ts'
import { colouredPixels, countOf, eventually, sitting, textOf } from '../session.ts'

const HOSTILE = '<img src=x onerror=alert(1)> =1+1 50%_& γ'

describe('browsing and comparing runs', () => {
  const app = sitting(async ({ folder }) => {
    const [file, changed] = [MODEL, MODEL.replace('- u', '- 2*u')].map((text, i) => {
      writeFileSync(join(folder, `${i}.model`), text)
      return join(folder, `${i}.model`)
    })
    await app.cli('sweep', file, '--vary', 'gain=1:120:120', '--name', 'gains', '--rtol', '1e-3')
    await app.cli('solve', file, '--name', 'coarse', '--method', 'uniform', '--rtol', '1e-2', '--tag', 'pair')
    await app.cli('solve', file, '--name', 'fine', '--rtol', '1e-7', '--tag', 'pair')
    await app.cli('solve', changed, '--name', 'changed')
  })
  const rows = () => app.page.locator('tbody tr[aria-rowindex]')
  const names = () => eventually(() => rows().getByRole('link').allTextContents())

  async function tick(filter: string, entry: string) {
    await app.page.getByRole('search').getByRole('button', { name: filter }).click()
    await app.field(entry).check()
    await app.page.keyboard.press('Escape')
  }

  test('the app opens on the table, newest first, and draws only the rows in view', async () => {
    await names().toSatisfy((all: string[]) => all.slice(0, 3).join() === 'changed,fine,coarse')
    await app.page.getByText('123 runs', { exact: true }).waitFor()
    expect(await rows().count()).toBeLessThan(50)
    await app.expectAccessible()
    await rows().first().hover()
    await app.page.mouse.wheel(0, 10_000)
    await app.page.locator('tr[aria-rowindex="124"]').waitFor()
    expect(await rows().count()).toBeLessThan(50)
  })

  test('search and filters narrow it, and are part of the address', async () => {
    await tick('Tag', 'pair')
    await names().toEqual(['fine', 'coarse'])
    await tick('Method', 'uniform')
    await app.page.reload()
    await names().toEqual(['coarse'])
    await app.field('Search').fill('nothing like this')
    await app.button('Clear search and filters').click()
    await app.page.getByText('123 runs', { exact: true }).waitFor()
    expect(await app.field('Search').inputValue()).toBe('')
  })

  test('a parameter can be a filter, a column and the order', async () => {
    await app.button('Parameter').click()
    await app.page.getByRole('combobox', { name: 'Parameter' }).selectOption('gain')
    await app.field('At least').fill('9')
    await app.field('At most').fill('11')
    await app.page.keyboard.press('Enter')
    await app.page.keyboard.press('Escape')
    await tick('Columns', 'gain')
    await app.button('gain').click()
    await names().toEqual([9, 10, 11].map((gain) => expect.stringMatching(`gain=${gain}$`)))
    await app.button('gain').click()
    await names().toEqual([11, 10, 9].map((gain) => expect.stringMatching(`gain=${gain}$`)))
  })

  test('many runs go to the bin, and come back', async () => {
    await app.field('Select all').click()
    await app.button('Delete').click()
    await app.page.getByText('No run matches').waitFor()
    await app.button('Undo').click()
    await countOf(rows()).toBe(3)
    await rows().first().getByRole('checkbox').press('ArrowDown')
    await app.page.keyboard.press('Space')
    await app.page.getByText('1 selected').waitFor()
    await app.page.keyboard.press('Delete')
    await app.visit('Bin')
    await names().toEqual([expect.stringMatching('gain=10$')])
    await app.button('Empty the bin').click()
    await app.button('Delete for good').click()
    await app.page.getByText('No runs in the bin').waitFor()
  })

  test('names, tags, notes and stars can be edited, and stay text', async () => {
    await app.visit('Runs')
    await app.choose('Actions for changed', 'Name, tags and notes')
    await app.field('Name').fill(HOSTILE)
    await app.field(/^Tags/).fill('odd, <b>')
    await app.field('Notes').fill('twice the decay')
    await app.expectAccessible()
    await app.button('Save').click()
    await app.link(HOSTILE).waitFor()
    await rows().first().getByRole('button', { name: 'Star' }).click()
    await app.button('Starred only').click()
    await names().toEqual([HOSTILE])
    const [run] = await app.cli('runs')
    expect(run).toMatchObject({ name: HOSTILE, notes: 'twice the decay', starred: true })
    expect(run.tags.toSorted()).toEqual(['<b>', 'odd'])
    await app.button('Clear').click()
  })

  test('the report of one selected run has its name and notes', async () => {
    const [{ id }] = await app.cli('runs')
    await Promise.all([app.page.waitForResponse(`**/api/runs/${id}`), app.field(`Select ${HOSTILE}`).click()])
    await app.button('Report…').click()
    expect(await app.field('Title').inputValue()).toBe(HOSTILE)
    expect(await app.field('Notes').inputValue()).toBe('twice the decay')
    await app.button('Cancel').click()
    await app.button('Clear the selection').click()
  })

  test('selected runs are compared: results, overlays, differing settings and model texts', async () => {
    await app.field('Select coarse').click()
    await app.field(`Select ${HOSTILE}`).click({ modifiers: ['Shift'] })
    await app.page.getByText('3 selected').waitFor()
    await app.button('Compare').click()
    await textOf(app.region('Results')).toContain('agree within their bars')
    for (const title of ['y over time', 'Convergence', 'Macro meshes'])
      await eventually(() => colouredPixels(app.chart(title))).toBeGreaterThan(50)
    await textOf(app.region('Settings')).toContain('--rtol')
    expect(await app.region('Settings').innerText()).not.toContain('gain')
    expect((await app.page.locator('ins, del').allInnerTexts()).toSorted()).toEqual([
      "u' = sin(2*pi*t) - 2*u",
      "u' = sin(2*pi*t) - u",
    ])
    await app.expectAccessible()
  })

  test('runs of one problem whose bars do not meet are flagged', async () => {
    const archive = new Database(app.archive)
    archive.exec(`UPDATE runs SET result = 2 * result WHERE name = 'coarse'`)
    archive.close()
    await app.page.reload()
    await textOf(app.region('Results')).toContain('disagree by more than their bars allow')
    await countOf(app.page.getByRole('row', { name: /disagrees/ })).toBe(2)
  })

  test('a comparison can be saved, found again and reported', async () => {
    await app.button('Save…').click()
    await app.field('Name').fill('Three ways')
    await app.page.keyboard.press('Enter')
    await textOf(app.page.locator('h1')).toBe('Three ways')
    await app.visit('Comparisons')
    await app.link('Three ways').click()
    await app.button('Take coarse out').click()
    await countOf(app.page.getByRole('table', { name: 'Results' }).getByRole('link')).toBe(2)
    await app.button('Report…').click()
    await app.field('Format').selectOption('csv')
    const { name, bytes } = await app.download(() => app.button('Save the report').click())
    expect(name).toBe('Three ways.csv')
    expect(String(bytes)).toContain('fine')
    expect(String(bytes)).not.toContain('coarse')
  })
})
