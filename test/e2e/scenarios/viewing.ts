import { describe, expect, test } from 'vitest'
import { colouredPixels, countOf, eventually, sitting, textOf } from '../session.ts'

describe('from the whole of a run to one upstroke', () => {
  let id: string
  const app = sitting(async (session) => ({ id } = await session.cli('solve', 'ventricle', '--rtol', '1e-3')))
  const settled = () => app.page.locator('section[aria-label^=Solution][aria-busy=false]').waitFor({ timeout: 0 })
  const inAddress = (key: string) => new URLSearchParams(app.page.url().split('?')[1]).getAll(key)

  /** The rows of one series, by the names of their columns. */
  async function rowsOf(title: string, series: string) {
    await settled()
    const [header, ...rows] = await app.dataOf(title)
    const names = ['series', 'x', 'y', ...header.slice(3)]
    return rows
      .filter(([name]) => name === series)
      .map((row) => Object.fromEntries(names.map((name, i) => [name, Number(row[i])])))
  }

  /** Drags between two shares of the plot, whose edges are those of the stacked figures' fixed margins. */
  async function dragOver(from: number, to: number) {
    const before = inAddress('to')
    const canvas = app.chart('V over time').locator('canvas')
    await canvas.scrollIntoViewIfNeeded()
    const { x, y, width } = (await canvas.boundingBox())!
    const at = (share: number) => x + 94 + share * (width - 122)
    await app.page.mouse.move(at(from), y + 60)
    await app.page.mouse.down()
    await app.page.mouse.move(at(to), y + 90, { steps: 3 })
    await app.page.mouse.up()
    await eventually(() => inAddress('to')).not.toEqual(before)
  }

  test('from afar, every beat reaches from rest to its peak', async () => {
    await app.page.evaluate((id) => (location.hash = `/runs/${id}`), id)
    const beats = await rowsOf('V over time', 'V')
    expect([beats[0].x < 5e3, beats.at(-1)!.x > 995e3]).toEqual([true, true])
    expect(beats.filter(({ lowest, highest, y }) => !(lowest < -85 && highest > 30 && y > -65 && y < -50))).toEqual([])
    await eventually(() => colouredPixels(app.chart('V over time'))).toBeGreaterThan(500)
    await textOf(app.chart('V within a period')).toMatch(/period 1\s+period 1,000/)
    await app.expectAccessible()
  })

  test('dragging turns the band into beats, and one beat into its upstroke', async () => {
    await dragOver(0.5, 0.52)
    await textOf(app.chart('V over time')).toContain('The waveform')
    const beats = await rowsOf('V over time', 'V')
    const peaks = new Set(beats.filter(({ y }) => y > 30).map(({ x }) => Math.floor(x / 1000)))
    expect(Math.abs(peaks.size - 20)).toBeLessThanOrEqual(2)

    await app.button('Zoom to it').click()
    await eventually(() => Number(inAddress('to')) - Number(inAddress('from'))).toBe(1000)
    await dragOver(0.045, 0.06)
    const upstroke = await rowsOf('V over time', 'V')
    expect(upstroke.at(-1)!.x - upstroke[0].x).toBeLessThan(20)
    expect(upstroke[0].y).toBeLessThan(-85)
    expect(upstroke.filter(({ y }) => y > -80 && y < 20).length).toBeGreaterThan(20)
    // The stimulus starts 50 ms into each beat.
    expect((await rowsOf('V over time', 'switches'))[0].x % 1000).toBe(50)
  })

  test('a typed expression and a pin join the view, and the address brings it all back', async () => {
    await app.field('A name or an expression to show').fill('INa + ICaL')
    await app.button('Show').click()
    await app.button('Pin it').click()
    await eventually(() => inAddress('pin')).toHaveLength(2)
    await app.page.reload()
    const current = await rowsOf('INa + ICaL over time', 'INa + ICaL')
    expect(Math.min(...current.map(({ y }) => y))).toBeLessThan(-100)
    expect(current.at(-1)!.x - current[0].x).toBeLessThan(20)
    await countOf(app.button(/^Unpin period/)).toBe(2)
  })

  test('a report has what is in view', async () => {
    await app.button('Report…').click()
    const preview = app.page.frameLocator('iframe').locator('body')
    await textOf(preview).toMatch(/INa \+ ICaL over time\.\s+The waveform/)
    await app.page.keyboard.press('Escape')
  })

  test('a misspelt name is explained, and the rest stays', async () => {
    await app.field('A name or an expression to show').fill('INaa')
    await app.button('Show').click()
    await textOf(app.region('Solution').getByRole('alert')).toContain('INaa')
    expect((await rowsOf('V over time', 'V')).length).toBeGreaterThan(100)
    await app.button('Stop showing INaa').click()
    await countOf(app.region('Solution').getByRole('alert')).toBe(0)
  })
})
