import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { MODEL } from '../../main/doors.ts'
import { countOf, eventually, sitting, textOf } from '../session.ts'

describe('selecting and deleting runs that others depend on', () => {
  const ids: Record<string, string> = {}
  const app = sitting(async ({ folder }) => {
    const file = join(folder, 'sine.model')
    writeFileSync(file, MODEL)
    for (const name of ['apple', 'pear', 'plum'])
      ids[name] = (await app.cli('solve', file, '--name', name, '--tag', `${name}-tag`)).id
  })
  const header = () => textOf(app.page.locator('header').first())
  const results = () => textOf(app.page.getByRole('table', { name: 'Results' }))

  async function search(words: string, rows: number) {
    await app.field('Search').fill(words)
    await countOf(app.page.locator('tbody tr[aria-rowindex]')).toBe(rows)
  }

  test('a run taken out of a saved comparison comes back by Undo', async () => {
    await app.api('comparisons', { name: 'Fruit', notes: 'ripe', runIds: [ids.apple, ids.pear] })
    await app.visit('Comparisons')
    await app.link('Fruit').click()
    await app.button('Take apple out').click()
    await results().not.toContain('apple')
    await app.button('Undo').click()
    await results().toMatch(/apple[^]*pear/)
  })

  test('a report names the run that was chosen as the reference', async () => {
    await app.visit('Runs')
    await app.link('plum').click()
    await app.button('Choose a reference').click()
    await app.button(/^apple/).click()
    await app.button('Reference: another run').waitFor()
    await app.button('Report…').click()
    await textOf(app.page.frameLocator('iframe').locator('body')).toContain('taken from the run “apple”')
    await app.button('Cancel').click()
  })

  test('Select all adds to what other searches gathered, and takes away only what it added', async () => {
    await app.visit('Runs')
    await app.field('Select apple').click()
    await search('pear', 1)
    await app.field('Select all').click()
    await header().toMatch(/2 selected\s+1 hidden/)
    await app.field('Select all').click()
    await header().toMatch(/1 selected\s+1 hidden/)
  })

  test('Delete tells of hidden runs first, and then of what depends on them', async () => {
    await app.button('Delete').click()
    await textOf(app.page.getByRole('dialog')).toContain('hide 1 of the selected runs')
    await app.button('Delete all selected').click()
    await textOf(app.region('Notices')).toMatch(/comparison “Fruit”.*reference of “plum”/)
    await header().not.toContain('selected')
  })

  test('a run in the bin is marked wherever it is used', async () => {
    await search('plum', 1)
    await app.link('plum').click()
    await textOf(app.region('Convergence')).toContain('“apple” is in the bin')
    await app.visit('Comparisons')
    await app.page.getByText('1 in the bin').waitFor()
    await app.link('Fruit').click()
    await results().toMatch(/apple\s+in the bin/)
  })

  test('the bin offers its own values as filters, and a restored run leaves its selection', async () => {
    await app.api('runs/bin', { ids: [ids.pear] })
    await app.visit('Bin')
    await app.button('Tag').click()
    await eventually(() => app.page.locator('fieldset label').allInnerTexts()).toEqual(['apple-tag', 'pear-tag'])
    await app.page.keyboard.press('Escape')
    await app.field('Select pear').click()
    await app.choose('Actions for pear', 'Restore')
    await header().not.toContain('selected')
  })

  test('emptying the bin names what it touches, and what is left still opens', async () => {
    await app.button('Empty the bin').click()
    await textOf(app.page.getByRole('dialog')).toMatch(/Delete 1 run[^]*“Fruit” will lose 1 of its 2 runs[^]*“plum”/)
    await app.button('Delete for good').click()
    await app.page.getByText('No runs in the bin').waitFor()
    await app.page.evaluate((query) => (location.hash = `/compare?${query}`), `run=${ids.apple}&run=${ids.plum}`)
    await results().toContain('plum')
    await app.page.getByText('names 1 more run').waitFor()
    await app.visit('Comparisons')
    expect(app.complaints.splice(0).filter((text) => !text.includes('404'))).toEqual([])
  })

  test('a comparison that has lost all its runs keeps its notes', async () => {
    await app.api('runs/bin', { ids: [ids.pear] })
    await app.api('runs/purge', {})
    await app.page.getByText('0 runs').waitFor()
    await app.link('Fruit').click()
    await textOf(app.page.locator('main')).toMatch(/ripe[^]*Its runs have all been deleted/)
  })
})
