import { describe, expect, test } from 'vitest'
import { openArchive } from '../../../src/main/archive/index.ts'
import { toForm } from '../../../src/renderer/lib/run-form.ts'
import { MODEL } from '../../main/doors.ts'
import { countOf, eventually, sitting, textOf } from '../session.ts'

describe('drafts and their files', () => {
  const app = sitting(async (session) => {
    const archive = openArchive(session.archive)
    archive.setSetting('draft', { fileName: 'old', modelText: '# from 0.1.0', savedText: '', form: toForm() })
    archive.close()
  })
  const unsaved = () => countOf(app.page.locator('header').getByText('unsaved'))

  async function keptTexts(): Promise<string[]> {
    const rows: { id: string }[] = await app.api('drafts')
    return Promise.all(rows.map(async ({ id }) => (await app.api(`drafts/${id}`)).modelText))
  }

  test('the draft of the first release opens, and is under Recent once it is replaced', async () => {
    await app.visit('Editor')
    await textOf(app.field('Model')).toBe('# from 0.1.0')
    await app.button('New').click()
    await textOf(app.field('Model')).toContain('title My model')
    await app.button('Recent').click()
    await app.button(/^old/).waitFor()
    await app.expectAccessible()
    await app.button(/^old/).click()
    await textOf(app.field('Model')).toBe('# from 0.1.0')
    await unsaved().toBe(1)
  })

  test('a cancelled save saves nothing', async () => {
    await app.answerFileDialogs(null)
    await app.button('Save').click()
    await app.button('Save as…').click()
    await unsaved().toBe(1)
    expect(await app.region('Notices').innerText()).not.toContain('Saved')
  })

  test('Save writes back to the file that was opened, and Save as to another', async () => {
    await app.pickedFile('mine.model', MODEL)
    await app.answerFileDialogs('mine.model')
    await app.button('Open…').click()
    await textOf(app.page.locator('h1')).toBe('mine.model')
    await app.answerFileDialogs('copy.model')
    await app.typeModel('# first')
    await app.page.keyboard.press('ControlOrMeta+S')
    await unsaved().toBe(0)
    expect(await app.pickedFile('mine.model')).toBe('# first')

    await app.typeModel('# second')
    await app.button('Save as…').click()
    await textOf(app.page.locator('h1')).toBe('copy.model')
    expect([await app.pickedFile('mine.model'), await app.pickedFile('copy.model')]).toEqual(['# first', '# second'])
  })

  test('a file that another program changed is not overwritten unasked', async () => {
    await app.pickedFile('copy.model', '# theirs')
    await app.typeModel('# third')
    await app.button('Save').click()
    await app.button('Overwrite').waitFor()
    expect(await app.pickedFile('copy.model')).toBe('# theirs')
    await app.button('Overwrite').click()
    await eventually(() => app.pickedFile('copy.model')).toBe('# third')
  })

  test('without file handles Save downloads, and does not claim to have saved', async () => {
    await app.withoutFileHandles()
    await app.button('New').click()
    await textOf(app.page.locator('h1')).toBe('untitled.model')
    await app.typeModel('# fourth')
    const { name, bytes } = await app.download(() => app.button('Save').click())
    expect([name, String(bytes)]).toEqual(['untitled.model', '# fourth'])
    await unsaved().toBe(1)
  })

  test('two tabs each keep their draft', async () => {
    await eventually(keptTexts).toContain('# fourth')
    const other = await app.page.context().newPage()
    await other.goto(app.page.url())
    await other.getByText('# fourth').waitFor()
    await app.typeModel('# in the first tab')
    await eventually(keptTexts).toContain('# in the first tab')
    await other.getByLabel('Model', { exact: true }).fill('# in the second tab')
    await eventually(keptTexts).toEqual(expect.arrayContaining(['# in the first tab', '# in the second tab']))
    await other.close()
    await app.page.reload()
    await textOf(app.field('Model')).toBe('# in the first tab')
  })

  test('a write that fails is tried again, and meanwhile the draft is not replaced unasked', async () => {
    await app.page.route('**/api/drafts/*', (route) => route.fulfill({ status: 507, json: { error: 'Disk full.' } }))
    await app.typeModel('# on a full disk')
    await textOf(app.page.getByRole('alert')).toContain('Disk full.')
    await app.button('New').click()
    await app.answerFileDialogs(null)
    await app.button('Save them first').click()
    await app.button('Cancel').click()
    await app.page.unrouteAll()
    await countOf(app.page.getByRole('alert')).toBe(0)
    expect((await keptTexts())[0]).toBe('# on a full disk')
    expect(await app.field('Model').innerText()).toBe('# on a full disk')
    expect(app.complaints.splice(0).filter((text) => !text.includes('507'))).toEqual([])
  })

  test('a large draft keeps its last edit through a reload', async () => {
    const large = `# ${'long '.repeat(200)}\n`.repeat(80)
    // With its clock stopped, the page gets to no write before it is left.
    await app.page.clock.install()
    await app.page.clock.pauseAt(Date.now() + 60_000)
    await app.typeModel(large)
    await app.page.reload()
    await eventually(async () => (await keptTexts())[0] === large).toBe(true)
  })
})
