import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { packagePath } from '../../../src/main/package.ts'
import { FORCED_ODE, forcedLeak, PACED_MMT } from '../../solver/formats/samples.ts'
import { scratchFolders } from '../doors.ts'
import { terminal } from './terminal.ts'

const folder = scratchFolders()

test('convert prints the text or writes it, and tells its guesses apart', async () => {
  const cli = terminal(folder())
  cli.write('cell.MMT', Buffer.from(`\uFEFF${PACED_MMT}`, 'utf16le'))
  const printed = await cli.run('convert', 'cell.MMT')
  expect(printed).toMatchObject({ status: 0, stdout: expect.stringMatching(/^title leaky\n/) })
  expect(printed.stderr).toMatch(/^warning: The horizon is guessed.*\nwarning: The goal is guessed.*\n$/)

  const { value } = await cli.json('convert', 'cell.MMT', '--out', 'cell.model')
  expect(value).toEqual({ text: printed.stdout, diagnostics: [expect.any(Object), expect.any(Object)] })
  expect(readFileSync(join(cli.folder, 'cell.model'), 'utf8')).toBe(printed.stdout)
})

test('solve and trace take the file, and the run stores the converted text', async () => {
  const cli = terminal(folder())
  cli.write('leak.ode', FORCED_ODE)
  const { value: run, stderr } = await cli.json('solve', 'leak.ode', '--goal', 'final(twice)')
  expect(Math.abs(run.result - 2 * forcedLeak(30))).toBeLessThanOrEqual(run.errorBar)
  expect(stderr).toContain('guessed')
  expect((await cli.run('show', run.id, '--model')).stdout).toBe((await cli.run('convert', 'leak.ode')).stdout)
  const { value } = await cli.json('trace', 'leak.ode', '--to', '1', '--points', '2')
  expect(value.series[0].values).toEqual([1, expect.closeTo(forcedLeak(1), 4)])
})

test('convert writes nothing over a file of another format', async () => {
  const cli = terminal(folder())
  cli.write('leak.ode', FORCED_ODE)
  expect(await cli.run('convert', 'leak.ode', '--out', './leak.ode')).toMatchObject({ status: 2, stdout: '' })
  expect(readFileSync(join(cli.folder, 'leak.ode'), 'utf8')).toBe(FORCED_ODE)
})

test.each(['convert', 'check', 'solve', 'sweep'])('%s refuses a file with its own line', async (command) => {
  const cli = terminal(folder())
  cli.write('noisy.ode', "x'=w\nwiener w\n")
  const { status, stdout, stderr } = await cli.run(command, 'noisy.ode')
  expect([status, stdout]).toEqual([2, ''])
  expect(stderr).toMatch(/^noisy\.ode:2: error: .*“wiener”.*\n {2}2 \| wiener w\n/)
})

test('the library loads the readers at the first conversion only', () => {
  const loaded = new Set(['library.js'])
  const source = (file) => readFileSync(packagePath('out', 'main', file), 'utf8')
  for (const file of loaded)
    for (const [, next] of source(file).matchAll(/^import (?:.* from )?"\.\/(.*)"/gm)) loaded.add(next)
  const all = [...loaded].map(source).join()
  expect(all).toContain('async function convert(')
  expect(all).not.toContain('kineticLaw')
})
