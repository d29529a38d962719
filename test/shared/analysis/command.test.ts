import { execFileSync } from 'node:child_process'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { breakCommand, repeatCommand, shellQuote, slug, studyCommand } from '../../../src/shared/analysis/command.ts'

test.skipIf(process.platform === 'win32')('a shell passes every quoted word on unchanged', () => {
  const words = [
    '',
    'a b',
    "it's",
    '$(echo x)',
    '`echo x`',
    '"',
    '\\',
    '*',
    '~',
    '#',
    'a;b',
    'γ',
    'one\ntwo',
    '=x',
    'mean(u^2)',
  ]
  const output = execFileSync('sh', ['-c', `printf '%s\\0' ${words.map(shellQuote).join(' ')}`], { encoding: 'utf8' })
  expect(output.split('\0').slice(0, -1)).toEqual(words)
})

test.skipIf(process.platform === 'win32')('a command that is broken into lines gives a shell the same words', () => {
  const letters = fc.string({ unit: fc.constantFrom(...`a,1 '\\"$γ`), maxLength: 60, size: 'max' })
  const words = fc.sample(letters, { seed: 1, numRuns: 200 })
  const command = breakCommand(`printf '%s\\0' ${words.map(shellQuote).join(' ')}`, 24)
  expect(Math.max(...command.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(24)
  expect(execFileSync('sh', ['-c', command], { encoding: 'utf8' }).split('\0').slice(0, -1)).toEqual(words)
})

test('the command has every option that was given, at full precision', () => {
  const options = {
    set: { eps: 1e-4, γ: 0.1 + 0.2 },
    goal: 'mean(u^2)',
    macroStep: 500,
    periodicTol: 1e-9,
    sensitivities: true,
  }
  expect(repeatCommand({ name: '-first light', modelName: 'Élan vital', options })).toBe(
    "twoscale solve elan-vital.model --set eps=1e-4 --set 'γ=0.30000000000000004' --goal 'mean(u^2)' --macro-step 500 --periodic-tol 1e-9 --sensitivities --name='-first light'",
  )
})

test("a sweep's command lists its axes", () => {
  const axes = [
    { kind: 'parameter', name: 'a', values: [1, 2.5] },
    { kind: 'option', name: 'microStep', values: [0.1, 0.05] },
  ]
  expect(studyCommand({ kind: 'sweep', name: 'scan', axes, options: { levels: 1 } }, 'sigmoid')).toBe(
    'twoscale sweep sigmoid --vary a=1,2.5 --vary-option micro-step=0.1,0.05 --levels 1 --name scan',
  )
})

test('a file name holds no path and is never empty', () => {
  expect(['../../etc/x', 'γδ', '<script>'].map((text) => slug(text, 'report'))).toEqual(['etc-x', 'report', 'script'])
})
