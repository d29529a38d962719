import { describe, expect, test, vi } from 'vitest'
import { openArchive } from '../../../src/main/archive/index.ts'
import { HAS_SIGNALS, scratchFolders } from '../doors.ts'
import { SLOW_FLAGS, terminal } from './terminal.ts'

const folder = scratchFolders()

/** Makes the launcher, but not the Node that it starts, look too old for SQLite. */
const AGE = `process.env.TWOSCALE_LAUNCHER||Object.defineProperty(process.versions,'napi',{value:'9'})`
const OLD_NODE = { NODE_OPTIONS: `--import=data:text/javascript,${AGE}` }

function untilStatus(cli, status) {
  return vi.waitFor(
    () => {
      const archive = openArchive(cli.archive)
      const { total } = archive.queryRuns({ statuses: [status] })
      archive.close()
      expect(total).toBeGreaterThan(0)
    },
    { timeout: 60_000, interval: 100 },
  )
}

describe.each([
  ['in a new Node', {}],
  ['through the launcher of an old Node', OLD_NODE],
])('%s', (_, variables) => {
  test.runIf(HAS_SIGNALS)('Ctrl+C stores and prints the cancelled run', async () => {
    const cli = terminal(folder(), variables)
    const { child, ended } = cli.start('solve', 'sine.model', ...SLOW_FLAGS, '--json')
    await untilStatus(cli, 'running')
    child.kill('SIGINT')
    const { status, stdout } = await ended
    expect([status, JSON.parse(stdout)]).toMatchObject([1, { status: 'cancelled', id: expect.any(String) }])
  })

  test('a kill leaves no solver behind, and the run reads as interrupted', async () => {
    const cli = terminal(folder(), variables)
    const { child, ended } = cli.start('solve', 'sine.model', ...SLOW_FLAGS)
    await untilStatus(cli, 'running')
    child.kill('SIGKILL')
    expect((await ended).stdout).toBe('')
    await untilStatus(cli, 'interrupted')
  })
})

test.runIf(HAS_SIGNALS)('Ctrl+C ends a sweep, and says how to carry on', async () => {
  const cli = terminal(folder())
  const { child, ended } = cli.start('sweep', 'sine.model', '--vary', 'gain=1:9:9', '--threads', '1', ...SLOW_FLAGS)
  await untilStatus(cli, 'running')
  child.kill('SIGINT')
  expect(await ended).toMatchObject({ status: 1, stderr: expect.stringContaining('The same command again') })
})

test('a reader that has gone away costs no run and causes no error', async () => {
  const cli = terminal(folder())
  const { child, ended } = cli.start('solve', 'sine.model')
  child.stdout.destroy()
  expect(await ended).toMatchObject({ status: 0, stderr: '' })
  await untilStatus(cli, 'converged')
})
