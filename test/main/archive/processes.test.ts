import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync } from 'node:fs'
import { dirname } from 'node:path'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { survive } from '../../../scripts/kills.ts'
import { filesIn, record, tempArchive, tempPath } from './helpers.ts'

const ARCHIVE = JSON.stringify(new URL('../../../src/main/archive/index.ts', import.meta.url).href)
const script = (code, ...args) => ['-e', `const { openArchive } = await import(${ARCHIVE}); ${code}`, ...args]
const run = promisify(execFile)

test('the archive is whole after kills among several writers', async () => {
  const { kills, stored } = await survive(4, 2)
  expect(kills).toBe(4)
  expect(stored).toBeGreaterThan(0)
})

test.each(['wal', 'delete'])(
  'processes can make and write one archive at once, with the journal %s',
  async (journal) => {
    const path = tempPath()
    // All wait for their input to end, and so open the archive in the same instant.
    const code = `console.log('ready'); await process.stdin.toArray(); const archive = openArchive(process.argv[1])
    for (let i = 0; i < 20; i++) archive.connection.write(() => archive.setSetting('n', archive.getSetting('n') + 1))`
    const options = { env: { ...process.env, TWOSCALE_JOURNAL: journal }, stdio: ['pipe', 'pipe', 'inherit'] }
    const children = [1, 2, 3].map(() => spawn(process.execPath, script(code, path), options))
    await Promise.all(children.map(({ stdout }) => once(stdout, 'data')))
    const statuses = await Promise.all(children.map((child) => (child.stdin.end(), once(child, 'exit'))))
    expect(statuses.map(([status]) => status)).toEqual([0, 0, 0])
    expect(tempArchive(path).getSetting('n')).toBe(60)
  },
)

test.skipIf(process.platform === 'win32')(
  'an archive in a read-only folder can be read, and says why not written',
  async () => {
    const archive = tempArchive()
    const id = record(archive)
    archive.close()
    const folder = dirname(archive.path)
    const before = filesIn(folder)
    // Permissions do not bind root, so the child gives that up, once it has loaded SQLite.
    const code = `openArchive(process.argv[2]).close(); if (process.getuid() === 0) process.setuid(65534)
    const archive = openArchive(process.argv[1]); console.log(archive.runIds()[0])
    try { archive.deleteRuns(archive.runIds()) } catch (error) { console.log(error.message) }; archive.close()`
    chmodSync(folder, 0o555)
    const { stdout } = await run(process.execPath, script(code, archive.path, tempPath())).finally(() =>
      chmodSync(folder, 0o755),
    )
    expect(stdout).toMatch(new RegExp(`^${id}\n.*read-only`))
    expect(filesIn(folder)).toEqual(before)
  },
)
