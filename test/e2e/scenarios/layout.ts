import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Locator } from 'playwright-core'
import { describe, expect, test } from 'vitest'
import { MODEL, SLOW } from '../../main/doors.ts'
import { eventually, sitting, textOf } from '../session.ts'

const STUDY = 'A study whose name is much too long for any of the places in which the app shows one of its runs'
const LONG_NAME = 'thermal_resistance_of_the_case'
const LONG_MODEL = `${'# A remark\n'.repeat(200)}${MODEL.replace('gain = 2,', `gain = 2, ${LONG_NAME} = 1,`)}`

describe('a small window', () => {
  const app = sitting(async ({ folder }) => {
    const file = join(folder, 'sine.model')
    writeFileSync(file, MODEL)
    const tags = ['first long tag', 'second long tag', 'third long tag', 'fourth'].flatMap((tag) => ['--tag', tag])
    await app.cli('sweep', file, '--vary', 'gain=1.125,1.375', '--name', STUDY, ...tags)
  })

  /** Whether the text is there, and none of it is cut off. */
  const isWhole = (text: Locator) => text.evaluate((element) => element.scrollWidth <= element.clientWidth)

  test('the value that tells a sweep’s runs apart is whole beside tags, in a header and in a picker', async () => {
    await app.page.setViewportSize({ width: 900, height: 700 })
    expect(await isWhole(app.page.getByRole('row').getByText('=1.125'))).toBe(true)
    await app.link(`${STUDY}: gain=1.125`).click()
    expect(await isWhole(app.page.locator('h1').getByText('gain=1.125'))).toBe(true)
    await app.button('Choose a reference').click()
    expect(await isWhole(app.page.getByRole('dialog').getByText('=1.375'))).toBe(true)
    await app.page.keyboard.press('Escape')
  })

  test('a parameter’s label is whole', async () => {
    await app.visit('Editor')
    await app.typeModel(LONG_MODEL)
    expect(await isWhole(app.page.locator('label', { hasText: LONG_NAME }))).toBe(true)
  })

  test('after Solve, the editor is where it was, and takes the keys again', async () => {
    const top = () => app.page.locator('.cm-scroller').evaluate(({ scrollTop }) => scrollTop)
    await eventually(top).toBeGreaterThan(1000)
    const before = await top()
    await app.button('Solve').click()
    await textOf(app.region('Result')).toContain('meets the target')
    await app.button('Back').click()
    await eventually(top).toBe(before)
    await app.page.keyboard.type('# on')
    await textOf(app.page.locator('.cm-line').last()).toBe('# on')
  })

  test('notices leave the queue’s buttons free', async () => {
    for (const name of ['one', 'two']) await app.api('runs', { modelText: MODEL, options: { ...SLOW, name } })
    await app.button('Cancel two').waitFor()
    await app.button('New').click()
    const notice = app.region('Notices').getByText('kept under Recent')
    await notice.waitFor()
    const [notices, bar] = await Promise.all(
      [app.region('Notices'), app.page.getByRole('list', { name: 'Under way' })].map((part) => part.boundingBox()),
    )
    expect(notices!.y + notices!.height).toBeLessThanOrEqual(bar!.y)
  })
})
