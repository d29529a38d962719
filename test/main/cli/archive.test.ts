import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { exactResult, scratchFolders } from '../doors.ts'
import { terminal } from './terminal.ts'

const folder = scratchFolders()

test('a run is listed, shown, repeated, compared, reported and moved', async () => {
  const cli = terminal(folder())
  const name = 'first\x1b[2J light'
  const { value: first } = await cli.json('solve', 'sine.model', '--name', name, '--rtol', '1e-3', '--set', 'gain=3')
  const prefix = first.id.slice(0, 8)
  expect((await cli.json('show', prefix)).value).toEqual(first)
  const shown = await cli.run('show', prefix)
  expect(shown.stdout).toContain('first\ufffd[2J light')
  expect(shown.stdout).toMatch(/^command +twoscale solve .*--set gain=3/m)

  const { value: second } = await cli.json('rerun', prefix, '--atol', '1e-9', '--tag', 'fine')
  expect(second).toMatchObject({ rerunOf: first.id, name })
  expect(second.options).toEqual({ set: { gain: 3 }, atol: 1e-9 })
  expect((await cli.json('runs')).value).toMatchObject([{ id: second.id }, { id: first.id }])
  expect((await cli.json('runs', '--tag', 'fine', '--parameter', 'gain=2:')).value).toMatchObject([{ id: second.id }])

  const compared = await cli.run('compare', prefix, second.id, '--name', 'Targets')
  expect(compared.stdout).toMatch(/^--rtol +0\.001 +–$/m)
  expect(compared.stdout).not.toContain('gain')
  const [saved] = (await cli.json('comparisons')).value

  expect((await cli.run('report', saved.id, '--out', 'pair.CSV')).status).toBe(0)
  expect(readFileSync(join(cli.folder, 'pair.CSV'), 'utf8')).toContain(String(second.result))

  await cli.run('export', prefix, '--out', 'one.twoscale')
  const elsewhere = ['--archive', 'other.sqlite']
  expect((await cli.run('import', 'one.twoscale', ...elsewhere)).stdout).toBe('Added 1 run.\n')
  expect((await cli.json('import', cli.archive, ...elsewhere)).value).toMatchObject({ runs: 1, skipped: 1 })
})

test('a sweep in two shards, merged, is one study with nothing left to run', async () => {
  const cli = terminal(folder())
  const sweep = ['sweep', 'sine.model', '--vary', 'gain=1:3:3', '--name', 'Gains']
  const shards = await Promise.all([0, 1].map((i) => cli.json(...sweep, '--shard', `${i}/2`, '--archive', `${i}.db`)))
  expect(shards.map(({ value }) => value.map(({ parameters }) => parameters.gain))).toEqual([[1, 3], [2]])
  await cli.run('import', '0.db', '1.db')

  const { status, value, stderr } = await cli.json(...sweep)
  expect([status, stderr]).toEqual([0, '3 of 3 runs were in the archive already.\n'])
  expect(value).toMatchObject(
    [1, 2, 3].map((gain) => ({ name: expect.stringMatching(/^Gains/), result: expect.closeTo(exactResult(gain), 6) })),
  )
  expect((await cli.run('studies')).stdout).toMatch(/3 of 3 succeeded +Gains\n$/)
})

test('a point that fails does not stop a sweep, but sets its exit status', async () => {
  const { status, stdout } = await terminal(folder()).run('sweep', 'sine.model', '--vary', 'horizon=-1,1e5')
  expect(status).toBe(1)
  expect(stdout).toMatch(/^horizon=-1: .*horizon/m)
  expect(stdout).toContain('1 of 2 succeeded, 1 failed')
})

test('a sweep over a step size prints the observed order', async () => {
  const flags = '--vary-option micro-step=0.05,0.025,0.0125 --method uniform --levels 1'.split(' ')
  const { stdout } = await terminal(folder()).run('sweep', 'sine.model', ...flags)
  expect(Number(/ 0\.0125 +\S+ +(\S+)/.exec(stdout.split('Observed orders')[1])[1])).toBeCloseTo(2, 1)
})

test('an example prints as its file', async () => {
  const cli = terminal(folder())
  expect((await cli.run('examples')).stdout).toMatch(/^resonance +Oscillator/m)
  expect((await cli.run('examples', 'buck')).stdout).toBe(readFileSync('examples/buck.model', 'utf8'))
})

test('the command that is shown for a run of an example repeats it as it stands', async () => {
  const cli = terminal(folder())
  const { value: run } = await cli.json('solve', 'resonance', '--set', 'damping=0.5')
  const [, words] = /^command +twoscale (.*)/m.exec((await cli.run('show', run.id)).stdout)
  expect((await cli.json(...words.split(' '))).value.result).toBe(run.result)
})
