import { readFileSync } from 'node:fs'
import { afterEach, expect, test, vi } from 'vitest'
import { createProgram } from '../../../src/main/cli/program.ts'
import { ProgressLine } from '../../../src/main/cli/progress.ts'
import { describeDiagnostics } from '../../../src/main/cli/text/diagnostics.ts'
import { table } from '../../../src/main/cli/text/layout.ts'

afterEach(() => {
  vi.useRealTimers()
  vi.restoreAllMocks()
  vi.unstubAllEnvs()
})

function pointAt(modelText, line, column, length) {
  const diagnostic = { severity: 'error', code: 'syntax', message: 'Wrong.', line, column, length }
  return describeDiagnostics([diagnostic], { label: 'a.model', modelText }).split('\n')
}

test('the caret stands under its text after tabs, wide letters and any line ending', () => {
  expect(pointAt('a\r\nb\r\t温度 = 𝛾 + oops', 3, 12, 4)).toEqual([
    'a.model:3:12: error: Wrong. [syntax]',
    '  3 |  温度 = 𝛾 + oops',
    '    |             ^^^^',
  ])
})

test('a long line is cut around the place', () => {
  const [, text, carets] = pointAt(`${'x+'.repeat(5000)}?${'+x'.repeat(5000)}`, 1, 10_001, 1)
  expect(text.length).toBeLessThan(140)
  expect(text[carets.indexOf('^')]).toBe('?')
})

test('columns line up whatever their text holds', () => {
  const rows = [
    ['温度', '1'],
    ['a\nb', '22'],
  ]
  expect(table(rows, [1])).toBe('温度   1\na b   22')
})

test.each([
  [true, 100, ['\r\x1b[K0 s  level 2', '\r\x1b[K']],
  [false, 19_000, ['10 s  level 2\n']],
])('progress with isTTY %s', (isTTY, milliseconds, expected) => {
  const written = []
  vi.spyOn(process, 'stderr', 'get').mockReturnValue({ isTTY, write: (text) => written.push(text) })
  vi.stubEnv('TERM', 'xterm')
  vi.useFakeTimers()
  const line = new ProgressLine()
  line.text = 'level 2'
  vi.advanceTimersByTime(milliseconds)
  line.end()
  expect(written).toEqual(expected)
})

test('the manual has every command and flag', () => {
  const manual = readFileSync('docs/command-line.md', 'utf8')
  const program = createProgram()
  const commands = program.commands.map((command) => `twoscale ${command.name()}`)
  const flags = [program, ...program.commands].flatMap(({ options }) => options.map(({ long }) => long))
  expect([...commands, ...flags].filter((word) => !new RegExp(`${word}(?![\\w-])`).test(manual))).toEqual([])
})
