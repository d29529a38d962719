import { describe, expect, test } from 'vitest'
import { countOf, eventually, sitting, textOf } from '../session.ts'

describe('several goals, and both engines', () => {
  const app = sitting()

  test('the paper’s examples can be solved as in the paper', async () => {
    await app.button('Solve as in the paper: resonance').click()
    await textOf(app.region('Result')).toMatch(/adaptive, degree 1 · 10 levels/)
    await textOf(app.page.getByRole('table', { name: 'Levels' })).toContain('averaging')
  })

  test('the editor suggests a division, and adds a goal to those of the model', async () => {
    await app.visit('Examples')
    await app.button('Edit dosing').click()
    await textOf(app.region('Beside the model')).toContain('slow enzyme; fast gut, central')
    await app.page.getByText('Expert options').click()
    await app.field(/^Further goals/).fill('induced = final(enzyme)')
    await app.button('Solve').click()
    await textOf(app.region('Result')).toMatch(
      /trough[^]*±[^]*peak[^]*±[^]*area[^]*±[^]*induced[^]*±[^]*of 180 periods/,
    )
    await app.expectAccessible()
  })

  test('a sweep plots the goal that is chosen, and the table has it as a column', async () => {
    const runs = await app.cli('sweep', 'dosing', '--vary', 'dose=100,200', '--rtol', '1e-3')
    await app.page.evaluate((id) => (location.hash = `/studies/${id}`), runs[0].study.id)
    await app.field('Goal').selectOption('area')
    const [, ...rows] = await app.dataOf('area against dose')
    expect(rows.map((row) => Number(row[2]))).toEqual(runs.map(({ goals }) => goals[2].result))
    await app.visit('Runs')
    await app.button('Columns').click()
    await app.field('peak').check()
    await app.page.keyboard.press('Escape')
    await countOf(app.page.getByRole('columnheader', { name: 'peak' })).toBe(1)
    await eventually(() => app.page.getByRole('row', { name: /dose=200/ }).innerText()).toMatch(/3\.831\d* ±/)
  })
})
