import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { packagePath } from '../src/main/package.ts'

const read = (name) => readFileSync(packagePath(name), 'utf8')

test('the lock file tells every npm that better-sqlite3 needs no compiler', () => {
  expect(JSON.parse(read('package-lock.json')).packages['node_modules/better-sqlite3'].gypfile).toBe(false)
})

test('the window and the Linux package have one desktop name, in the reversed form of a domain', () => {
  expect(JSON.parse(read('package.json')).desktopName).toMatch(/^(\w+\.){3,}desktop$/)
  expect(read('electron-builder.yml')).toMatch(/^ {2}syncDesktopName: true$/m)
})
