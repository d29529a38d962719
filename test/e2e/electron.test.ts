import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { _electron } from 'playwright-core'
import { expect, test } from 'vitest'
import { reportOfAllRuns } from '../../scripts/browser.ts'
import { hasDisplay } from '../../src/main/cli/screen.ts'
import { packagePath } from '../../src/main/package.ts'
import { scratchFolders } from '../main/doors.ts'

const folder = scratchFolders()

function whyNotHere() {
  if (!existsSync(packagePath('node_modules', 'electron', 'path.txt')))
    return "Electron's binary is missing; `npx install-electron` fetches it"
  return hasDisplay() ? null : 'there is no display'
}

test('the real Electron opens a model, solves it from the menu and quits', async ({ skip }) => {
  const obstacle = whyNotHere()
  if (obstacle && !process.env.TWOSCALE_REQUIRE_ELECTRON) skip(obstacle)
  expect(obstacle).toBeNull()

  const app = await _electron.launch({ args: [packagePath(), `--archive=${join(folder(), 'a.sqlite')}`, 'resonance'] })
  try {
    const page = await app.firstWindow()
    await page.locator('.cm-content', { hasText: 'Oscillator driven through resonance' }).waitFor()
    expect(await page.evaluate(() => [location.protocol, typeof require])).toEqual(['twoscale:', 'undefined'])

    await app.evaluate(({ Menu }) => Menu.getApplicationMenu().getMenuItemById('solve').click())
    await page.getByText('converged').first().waitFor()
    await page.locator('canvas').first().waitFor()

    expect(await reportOfAllRuns(page)).toMatch(/^%PDF-/)
  } finally {
    await app.close()
  }
})
