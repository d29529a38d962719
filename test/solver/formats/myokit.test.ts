import { expect, test } from 'vitest'
import { PACED_MMT } from './samples.ts'
import { converted, expectRefusal } from './support.ts'

/** `body` begins on line 8. */
const file = (body, { header = '', protocol = '' } = {}) =>
  `[[model]]\n${header}\nc.x = 2\n[c]\ntime = 0 bind time\npace = 9 bind pace\ndot(x) = -x\n${body}\n[[protocol]]\n${protocol}`
const read = (...parts) => converted(file(...parts), 'a.mmt')

test('a paced cell keeps its description, components, units and protocol', async () => {
  const { text, value, period, horizon, notices } = await converted(PACED_MMT, 'a.mmt')
  expect(text).toContain(
    'title leaky\n# Converted from a.mmt (Myokit).\n# A membrane that leaks. # This is no comment.\n# Paced.\n',
  )
  expect(text).toContain('# [membrane] The cell\nparam V_tau = 20  # How long it takes\nstate V = -80     # mV\n')
  expect(text).toMatch(/^goal mean\(V\) over last period +# guessed$/m)
  expect(text).not.toContain('SystemExit')
  expect([period, horizon, notices]).toEqual([50, 50_000, []])
  expect([9, 10, 11.9, 12, 60].map((t) => value("V'", { t }))).toEqual([0, 5, 5, 0, 5])
  expect(value("m'", { V: 0 })).toBe((0.5 - 0.25) / 4)
  expect(value('pace', { t: 40 }, { period: 30 })).toBe(1)
})

test.each([
  ['2^3^2', 64],
  ['-2^2', -4],
  ['2^-1', 0.5],
  ['1 == 1 or 1 == 2 and 1 == 3', 0],
  ['-7 // 2', -4],
  ['-7 % 3', 2],
  ['log(8, 2)', 3],
  ['piecewise(x < 0, 1, x < 3, 2, 3)', 2],
  ['dot(x) * 1e3 [1/ms (1e-3)]', -2000],
  ['1 + \\\n    2', 3],
  ['f(1) + f(1, 2)', 14],
])('%s is %d', async (formula, expected) => {
  const { value } = await read(`y = ${formula}`, { header: 'f(x) = x + 1\nf(x, t) = 10 * x + t' })
  expect(value('y')).toBeCloseTo(expected, 14)
})

test('a binding that a single cell lacks keeps its value, and the pace is 0 without a protocol', async () => {
  const { value, period } = await read('flow = 3 bind diffusion_current')
  expect([value('flow'), value('pace'), period]).toEqual([3, 0, null])
})

test.each([
  ['steps', '-80 0 10 0 0\n20 next 5 0 0', { 0: -80, 9: -80, 10: 20, 15: 0 }, 15],
  ['a counted series', '1 5 1 10 2', { 5: 1, 15: 1, 25: 0 }, 25],
  ['a pulse that is cut short', '1 0 6 10 0\n2 13 1 0 0', { 5: 1, 12: 1, 13: 2, 15: 0, 25: 1 }, 10_000],
  ['two series', '1 0 2 10 0\n2 5 1 7 0', { 1: 1, 5: 2, 12: 2, 19.5: 2, 20: 1 }, 10_000],
])('a protocol of %s', async (_, protocol, levels, end) => {
  const { value, horizon } = await read('', { protocol })
  for (const [t, level] of Object.entries(levels)) expect(value('pace', { t: Number(t) }), `at ${t}`).toBe(level)
  expect(horizon).toBe(end)
})

test.each([
  ['unknown-name', '“z”', 'y = z'],
  ['unknown-name', '“spline”', 'y = spline(x, 1)'],
  ['invalid-model', '“x” is already defined on line 7', 'x = 1'],
  ['invalid-model', '“y” has no initial value', 'dot(y) = 1'],
  ['syntax', 'has “x” where an operator', 'y = 2 x'],
  ['syntax', 'never closed', 'desc: """ and so on'],
  ['syntax', '[[other]]', '[[other]]'],
  ['unsupported', '“realtime”', 'y = clock\nclock = 0 bind realtime'],
])('is refused as %s: %s', (code, words, body) => expectRefusal(file(body), 'a.mmt', code, 8, words))

test('a bad line of the protocol is refused', () =>
  expectRefusal(file('', { protocol: '1 0 2' }), 'a.mmt', 'syntax', 10, 'five numbers'))
