import { describe, expect, test } from 'vitest'
import { cellml, component, PACED_CELLML, rate } from './samples.ts'
import { converted, expectRefusal, math } from './support.ts'

const read = (...file) => converted(cellml(...file), 'a.cellml')
const decay = component('a', { time: 'ms', x: 'mV 3' }, math(['eq', rate('x'), ['minus', 'x']]))

function connection(version, first, second, pairs) {
  const ends = `component_1="${first}" component_2="${second}"`
  const maps = Object.entries(pairs).map(([one, other]) => `<map_variables variable_1="${one}" variable_2="${other}"/>`)
  return `<connection${version === '2.0' ? ` ${ends}>` : `><map_components ${ends}/>`}${maps.join('')}</connection>`
}

test('a paced cell reads as a person would write it', async () => {
  const { text, period, horizon, notices } = await converted(PACED_CELLML, 'a.cellml')
  expect(text).toContain(`
# [membrane]
param tau = 20    # ms
param cycle = 50  # ms
param end = 500   # ms
state V = -80     # mV
stimulus = if(t <= end and mod(t, cycle) < 2, 5, 0)
V' = stimulus - (V + 80)/tau
`)
  expect([period, horizon]).toEqual([50, 50_000])
  expect(notices).toMatchObject([
    { line: 2, message: expect.stringContaining('“t <= end” holds for only 10 of the 1000') },
  ])
})

test.each(['1.0', '1.1', '2.0'])(
  'CellML %s converts values, times and derivatives across connections',
  async (version) => {
    const { value } = await read(
      version,
      decay,
      component(
        'b',
        { T: 'second', U: 'volt', y: 'volt 0', slope: 'dimensionless', now: 'second' },
        math(['eq', rate('y', 'T'), 'U'], ['eq', 'slope', rate('U', 'T')], ['eq', 'now', 'T']),
      ),
      connection(version, 'a', 'b', { time: 'T', x: 'U' }),
    )
    // 3 mV drive y by 0.003 V/s, which is 3e-6 V/ms; −3 mV/ms is −3 V/s.
    expect(value("y'")).toBeCloseTo(3e-6, 20)
    expect(value('slope')).toBeCloseTo(-3, 14)
    expect(value('now', { t: 250 })).toBe(0.25)
  },
)

test('a multiplier stands outside the exponent, and a prefix inside', async () => {
  const { value } = await read(
    '1.0',
    '<units name="odd"><unit units="metre" prefix="centi" exponent="3" multiplier="7"/></units>',
    decay,
    component('b', { size: 'odd 2' }),
    component('c', { size: 'litre', seen: 'litre' }, math(['eq', 'seen', 'size'])),
    connection('1.0', 'b', 'c', { size: 'size' }),
  )
  expect(value('seen')).toBeCloseTo(0.014, 16)
})

test('names are qualified only where they clash, and a start value may be a name', async () => {
  const gate = (name, k) => component(name, { k: `ms ${k}`, [`${name}0`]: 'ms k', period: 'ms 9' })
  const { value } = await read('1.1', decay, gate('m', 1), gate('h', 2))
  expect(['x', 'm_k', 'h_k', 'h0', 'm_period'].map((name) => value(name))).toEqual([3, 1, 2, 2, 9])
})

test('a connection between units of different kinds is told', async () => {
  const other = component('b', { x: 'second', y: 'second' }, math(['eq', 'y', 'x']))
  const { value, notices } = await read('1.0', decay, other, connection('1.0', 'a', 'b', { x: 'x' }))
  expect(value('y')).toBe(3)
  expect(notices).toMatchObject([{ line: 3, message: expect.stringContaining('unconverted') }])
})

describe('resets', () => {
  const reset = (variable, tested, threshold, value, order = 1) =>
    `<reset variable="${variable}" test_variable="${tested}" order="${order}"><test_value>${math(threshold)}</test_value><reset_value>${math(value)}</reset_value></reset>`
  const withResets = (...resets) =>
    read(
      '2.0',
      component('a', { time: 'ms', x: 'mV 1', n: 'mV 0' }, math(['eq', rate('x'), ['cos', 'time']]), ...resets),
    )

  test('act in both directions where they leave their test alone', async () => {
    const { jumps, notices } = await withResets(reset('n', 'x', 1.5, ['plus', 'n', 1]))
    expect(jumps).toEqual(['jump n to n + 1 when x >= 1.5', 'jump n to n + 1 when x <= 1.5'])
    expect(notices).toEqual([])
  })

  test('that move their test act from the side of the start, and say so', async () => {
    const { jumps, notices } = await withResets(reset('x', 'x', 1.5, 0))
    expect(jumps).toEqual(['jump x to 0 when x >= 1.5'])
    expect(notices).toMatchObject([{ line: 2, message: expect.stringContaining('not when it falls') }])
  })

  test('of the lowest order hold', async () => {
    const { jumps } = await withResets(reset('n', 'time', 5, 7, 2), reset('n', 'time', 5, 8, -1))
    expect(jumps).toEqual(['jump n to 8 when t >= 5'])
  })
})

const holding = (...content) => component('b', { time: 'ms', y: 'mV', z: 'mV 1' }, ...content)

test.each([
  ['unsupported', '<import>', '<import xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="other.cellml"/>'],
  ['unsupported', '<reaction>', holding('<reaction/>')],
  ['unsupported', '<wobble>', holding('<wobble/>')],
  ['unsupported', '<int>', holding(math(['eq', 'y', ['int', 'z']]))],
  ['unsupported', 'algebraic', holding(math(['eq', ['plus', 'y', 'z'], 1]))],
  ['unsupported', 'both an equation and an initial value', holding(math(['eq', 'z', 2]))],
  [
    'unsupported',
    'higher order',
    holding(math(['eq', ['diff', '<bvar><ci>time</ci><degree><cn>2</cn></degree></bvar>', 'z'], 1])),
  ],
  ['unsupported', 'not the time of the others', holding(math(['eq', rate('z'), 1]))],
  ['unknown-name', '“w” is not defined in the component “b”', holding(math(['eq', 'y', 'w']))],
  ['invalid-model', '“time” has no value', holding(math(['eq', 'y', 'time']))],
  ['invalid-model', 'In the converted model', holding(math(['eq', 'y', ['plus', 'y', 1]]))],
])('is refused as %s: %s', (code, words, part) => expectRefusal(cellml('1.1', decay, part), 'a.cellml', code, 3, words))

test('a conversion with an offset is refused', () => {
  const parts = [
    component('b', { T: 'celsius 37' }),
    component('c', { T: 'kelvin', u: 'kelvin' }, math(['eq', 'u', 'T'])),
  ]
  const file = cellml('1.0', decay, ...parts, connection('1.0', 'b', 'c', { T: 'T' }))
  return expectRefusal(file, 'a.cellml', 'unsupported', 4, 'offset')
})
