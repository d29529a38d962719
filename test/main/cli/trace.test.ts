import { expect, test } from 'vitest'
import { scratchFolders } from '../doors.ts'
import { terminal } from './terminal.ts'

const folder = scratchFolders()
const DECAY = "param k = 1\nperiod = 1\nhorizon = 1e6\nstate y = 1\ny' = -1e-6*k*y*(1 + sin(2*pi*t))\ngoal final(y)\n"

test('trace prints CSV, with errors on request, and stores nothing', async () => {
  const cli = terminal(folder())
  cli.write('decay.model', DECAY)
  const { status, stdout } = await cli.run(
    'trace',
    'decay.model',
    '--of',
    'y',
    '--of',
    '-y',
    '--points',
    '3',
    '--errors',
  )
  const [header, ...rows] = stdout
    .trim()
    .split('\n')
    .map((line) => line.split(','))
  expect([status, ...header]).toEqual([0, 'time', 'y', 'error of y', "'-y", 'error of -y'])
  expect(rows.map(([time]) => Number(time))).toEqual([0, 5e5, 1e6])
  for (const [time, y, error] of rows.map((row) => row.map(Number)))
    expect(Math.abs(y - Math.exp(-1e-6 * time))).toBeLessThanOrEqual(error)
  expect((await cli.json('runs')).value).toEqual([])
})

test('a stored run is traced with its own parameters and target, inside its blocks too', async () => {
  const cli = terminal(folder())
  cli.write('decay.model', DECAY)
  const { id } = (await cli.json('solve', 'decay.model', '--set', 'k=3', '--rtol', '1e-9')).value
  const { time, series } = (await cli.json('trace', id.slice(0, 6), '--points', '41')).value
  expect(time).toHaveLength(41)
  expect(Math.max(...series[0].errors)).toBeLessThanOrEqual(1e-9)
  time.forEach((t, i) =>
    expect(Math.abs(series[0].values[i] - Math.exp(-3e-6 * t))).toBeLessThanOrEqual(series[0].errors[i]),
  )
})

test('too many points are refused with the limit', async () => {
  const refused = await terminal(folder()).run('trace', 'sine.model', '--points', '1e7')
  expect(refused).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('from 1 to 100000') })
})
