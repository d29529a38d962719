import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { MenuItemConstructorOptions } from 'electron'
import { expect, test } from 'vitest'
import { menuTemplate } from '../../../src/main/desktop/menu.ts'
import { mayAnswer, mayNavigate, mayUse, readLaunch } from '../../../src/main/desktop/policy.ts'

const FOREIGN = ['https://app/', 'file:///tmp/a.html', 'twoscale://app.example.test/', 'twoscale://app@b/', 'null', '']

test.each(FOREIGN)('"%s" is not the app', (url) => {
  expect(mayNavigate({ url, isMainFrame: true })).toBe(false)
  expect(mayNavigate({ url, isMainFrame: false })).toBe(false)
  expect(mayAnswer({ url })).toBe(false)
  expect(mayAnswer({ url: 'twoscale://app/api/about', initiatorOrigin: url })).toBe(false)
  expect(mayUse('clipboard-sanitized-write', url)).toBe(false)
})

test('the app may load itself, preview a report and copy, and no more', () => {
  expect(mayAnswer({ url: 'twoscale://app/' })).toBe(true)
  expect(mayNavigate({ url: 'about:srcdoc', isMainFrame: false })).toBe(true)
  expect(mayUse('clipboard-sanitized-write', 'twoscale://app/')).toBe(true)
  expect(mayNavigate({ url: 'twoscale://app/api/about', isMainFrame: true })).toBe(false)
  expect(mayUse('clipboard-read', 'twoscale://app/')).toBe(false)
})

test.each([
  [['electron', '/app'], false, {}],
  [['electron', '--no-sandbox', '/app', '--archive=a.db', 'x.model'], false, { archive: 'a.db', model: 'x.model' }],
  [['twoscale', '--archive', 'a.db', '--original-process-start-time=1'], true, { archive: 'a.db' }],
  [['twoscale', pathToFileURL('café x.model').href], true, { model: resolve('café x.model') }],
])('the arguments %j are understood', (argv, isPackaged, launch) => {
  expect(readLaunch(argv, isPackaged)).toEqual(launch)
})

test.each(['linux', 'darwin', 'win32'] as const)(
  'the menu on %s can quit and edit, and no shortcut has two uses',
  (os) => {
    const menus = menuTemplate(os, () => {})
    const items = [...menus, ...menus.flatMap(({ submenu }) => (submenu ?? []) as MenuItemConstructorOptions[])]
    const shortcuts = items.flatMap(({ accelerator }) => accelerator ?? [])
    expect(new Set(shortcuts).size).toBe(shortcuts.length)
    expect(items.map(({ role }) => role)).toEqual(
      expect.arrayContaining([os === 'darwin' ? 'appMenu' : 'quit', 'editMenu']),
    )
  },
)
