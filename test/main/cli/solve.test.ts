import { existsSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { VERSION } from '../../../src/main/package.ts'
import { exactResult, MODEL, scratchFolders } from '../doors.ts'
import { terminal } from './terminal.ts'

const folder = scratchFolders()

test('the printed result has only the digits of its bar, and the true value lies within it', async () => {
  const { status, stdout, stderr } = await terminal(folder()).run('solve', 'sine.model', '--rtol', '1e-4')
  expect([status, stderr]).toEqual([0, ''])
  const [, value, bar] = /^final\(y\) = (\S+) ± (\S+)$/m.exec(stdout)
  expect(Math.abs(value - exactResult())).toBeLessThanOrEqual(Number(bar))
  expect(10 ** -value.split('.')[1].length).toBeGreaterThanOrEqual(bar / 100)
  expect(stdout).toMatch(/^error from .*(micro|macro|averaging) \d+%/m)
})

test('every flag reaches the stored run', async () => {
  const flags = `--rtol 1e-3 --atol 1e-9 --set gain=3 --set eps=−2e-5 --goal final(2*y) --method uniform --degree 1
    --macro-step 25000 --micro-step .05 --levels 2 --weights patch --beta 1.5 --periodic-tol 1e-10 --time-limit 100
    --resolve-limit 1e6 --sensitivities --name γ --tag a --tag b`
  const { status, value } = await terminal(folder()).json('solve', 'sine.model', ...flags.split(/\s+/))
  expect(status).toBe(0)
  expect(value).toMatchObject({ status: 'completed', name: 'γ', tags: ['a', 'b'] })
  expect(value.options).toEqual({
    ...{ rtol: 1e-3, atol: 1e-9, set: { gain: 3, eps: -2e-5 }, goal: 'final(2*y)', method: 'uniform', degree: 1 },
    ...{ macroStep: 25000, microStep: 0.05, levels: 2, weights: 'patch', beta: 1.5, periodicTol: 1e-10 },
    ...{ timeLimit: 100, resolveLimit: 1e6, sensitivities: true },
  })
  expect(value.levels.map(({ macroSteps }) => macroSteps)).toEqual([4, 8])
})

test('sensitivities are ranked and labelled', async () => {
  const cli = terminal(folder())
  cli.write('two.model', MODEL.replace('eps * gain', 'eps * sqrt(gain)'))
  const { stdout } = await cli.run('solve', 'two.model', '--sensitivities', '--no-save')
  expect(stdout).toMatch(/^eps .* 1\ngain .* 0\.5$/m)
  expect(stdout.replace(/\s+/g, ' ')).toContain('equations as written')
})

test('a model from standard input, in UTF-16, with --no-save, leaves no archive', async () => {
  const cli = terminal(folder())
  const { child, ended } = cli.start('solve', '-', '--no-save', '--json')
  child.stdin.end(`\ufeff${MODEL}`, 'utf16le')
  expect(JSON.parse((await ended).stdout)).toMatchObject({ id: null, result: expect.closeTo(exactResult(), 6) })
  expect(existsSync(cli.archive)).toBe(false)
})

test.each([['solve'], ['check'], ['sweep', '--vary', 'gain=1,2']])(
  '%s points at a mistake',
  async (command, ...flags) => {
    const cli = terminal(folder())
    cli.write('bad.model', MODEL.replace('* gain', '* gian'))
    const { status, stdout, stderr } = await cli.run(command, 'bad.model', ...flags)
    expect([status, stdout]).toEqual([2, ''])
    expect(stderr).toMatch(/^bad\.model:8:12: error: .*gian.*gain/)
    expect(stderr).toContain(`\n  8 | y' = eps * gian * u^2\n    |            ^^^^\n`)
    expect(existsSync(cli.archive)).toBe(false)
  },
)

test('a failed run is stored with its cause, and exits with 1', async () => {
  const cli = terminal(folder())
  cli.write('unstable.model', MODEL.replace('- u\n', '+ u\n'))
  const { status, value, stderr } = await cli.json('solve', 'unstable.model', '--method', 'adaptive')
  expect([status, value.status, value.id]).toEqual([1, 'failed', expect.any(String)])
  expect(stderr).toContain('[unstable-orbit]')
})

test('check gives the orbit, its multiplier and the separation', async () => {
  const { status, stdout } = await terminal(folder()).run('check', 'sine.model')
  expect(status).toBe(0)
  // The amplitude is 1 / √(1 + 4π²), and the multiplier 1 / e.
  expect(stdout).toMatch(/^u .* 0\.15\d*$/m)
  expect(stdout).toMatch(/^multipliers +0\.3679$/m)
  expect(stdout).toMatch(/^separation +strong/m)
})

describe('a bad call exits with 2, and is still one JSON value', () => {
  test.each([
    ['solve', 'MODEL'],
    ['solve nowhere.model', 'nowhere.model'],
    ['solve sine', 'Did you mean sine.model?'],
    ['solve .', 'is a folder'],
    ...(existsSync('/dev/zero') ? [['solve /dev/zero', 'limit']] : []),
    ['solve sine.model --rtoll 1', 'Did you mean --rtol?'],
    ['solve sine.model --rtol 0,5', 'with a point'],
    ['solve sine.model --degree 99', 'degree'],
    ['solve sine.model --set gain', '--set eps=1e-4'],
    ['slove sine.model', 'Did you mean "solve"?'],
    ['show zzz', 'zzz'],
    ['report abc --out a.doc', '.pdf'],
  ])('%s', async (call, words) => {
    const { status, value, stderr } = await terminal(folder()).json(...call.split(' '))
    expect(status).toBe(2)
    expect(value).toMatchObject({ id: null, status: 'invalid', diagnostics: [{ severity: 'error' }] })
    expect(value.diagnostics[0].message).toContain(words)
    expect(stderr).toContain(words)
  })

  test('which for runs is an array, and a foreign archive stays as it was', async () => {
    const cli = terminal(folder())
    const { status, value } = await cli.json('runs', '--archive', 'sine.model')
    expect([status, value]).toMatchObject([2, [{ status: 'invalid' }]])
    expect(readFileSync(`${cli.folder}/sine.model`, 'utf8')).toBe(MODEL)
  })
})

test('a result that cannot be stored is still printed', async () => {
  const { status, value, stderr } = await terminal(folder()).json('solve', 'sine.model', '--archive', '/proc/a.sqlite')
  expect([status, value]).toMatchObject([1, { id: null, status: 'converged', storeError: expect.any(String) }])
  expect(stderr).toContain('not stored')
})

test('the version is the one to cite', async () => {
  expect(await terminal(folder()).run('--version')).toEqual({ status: 0, stdout: `${VERSION}\n`, stderr: '' })
  expect(readFileSync('CITATION.cff', 'utf8')).toContain(`\nversion: ${VERSION}\n`)
})
