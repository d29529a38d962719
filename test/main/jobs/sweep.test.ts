import { describe, expect, test } from 'vitest'
import { selectPoints, studyIdOf } from '../../../src/main/jobs/plan.ts'
import { parseAxis, parseShard, planSweep } from '../../../src/main/jobs/sweep.ts'
import { resonance } from './models.ts'

const parameter = (text) => parseAxis('parameter', text)
const option = (text) => parseAxis('option', text)
const sweep = (axes, rest = {}) => planSweep({ modelText: resonance, axes, ...rest })

describe('an axis', () => {
  test.each([
    ['a=1,2,5', [1, 2, 5]],
    [' γ = −1, .5, 1.E-06', [-1, 0.5, 1e-6]],
    ['a=0:1:11', [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]],
    ['a=-0.3:0.6:4', [-0.3, 0, 0.3, 0.6]],
    ['a=3:1:3', [3, 2, 1]],
    ['a=1e-6:1e-2:5:log', [1e-6, 1e-5, 1e-4, 1e-3, 1e-2]],
    ['a=50000:6250:4:log', [50000, 25000, 12500, 6250]],
    ['a=-1:-100:3:log', [-1, -10, -100]],
    ['a=1:1.000000002:3', [1, 1.000000001, 1.000000002]],
  ])('%s', (text, values) => expect(parameter(text).values).toEqual(values))

  test('of an option has its name in camel case, and may list words', () => {
    expect(option('macro-step=1:4:3:log')).toEqual({ kind: 'option', name: 'macroStep', values: [1, 2, 4], log: true })
    expect(option('weights=local, patch').values).toEqual(['local', 'patch'])
    expect(() => option('macrostep=1')).toThrow('Did you mean macro-step?')
  })

  test.each([
    'a',
    'a=',
    '=1',
    'a=1,,2',
    'a=0x10',
    'a=1e999',
    'a=0:1',
    'a=0:1:0',
    'a=0:1:2.5',
    'a=0:1:3:log',
    'a=1:2:3:ln',
  ])('%s is refused', (text) =>
    expect(() => parameter(text)).toThrow(expect.objectContaining({ name: 'RequestError' })),
  )
})

describe('a plan', () => {
  test('has every combination, the last axis changing fastest', () => {
    const { name, points } = sweep([parameter('damping=1,2'), option('degree=1,3')], { options: { set: { eps: 0.1 } } })
    expect(name).toBe('Oscillator driven through resonance over damping and degree')
    expect(points.map(({ values }) => values.join())).toEqual(['1,1', '1,3', '2,1', '2,3'])
    expect(points[1].request.options).toEqual({
      name: 'Oscillator driven through resonance: damping=1, degree=3',
      degree: 3,
      set: { eps: 0.1, damping: 1 },
    })
  })

  test.each([
    ['no axis', () => [], 'something to vary'],
    ['an unknown parameter', () => [parameter('dampin=1,2')], 'damping'],
    ['an axis given twice', () => [parameter('eps=1'), parameter('eps=2')], 'varied twice'],
    ['a value given twice', () => [parameter('eps=1,2,1')], 'twice'],
    ['a bad option value', () => [option('degree=1,99')], 'degree'],
    ['a bad option word', () => [option('method=auto,magic')], 'method'],
    ['no point that the model can take', () => [parameter('horizon=-1,-2')], 'horizon'],
    ['a range too long', () => [parameter('eps=0:1:1e12')], 'limit is 100,000'],
    ['a grid too large', () => [parameter('eps=1:2:999'), parameter('damping=1:2:999')], '998,001 points'],
  ])('with %s is refused', (_, axes, message) => expect(() => sweep(axes())).toThrow(message))

  test('has an id that depends on what it computes, and not on how that is spelt', () => {
    const id = (text, rest) => studyIdOf(sweep([parameter(text)], rest))
    const base = id('damping=1,2,3', { options: { rtol: 1e-3, degree: 2 } })
    expect(id('damping=1:3:3', { options: { degree: 2, atol: undefined, set: {}, rtol: 1e-3 }, tags: ['x'] })).toBe(
      base,
    )
    expect(id('damping=1,2,3', { options: { rtol: 1e-4, degree: 2 } })).not.toBe(base)
    expect(id('damping=1,2,3', { options: { rtol: 1e-3, degree: 2 }, name: 'other' })).not.toBe(base)
  })
})

describe('shards', () => {
  test('cover each point once', () => {
    const plan = sweep([parameter('damping=1:2:7')])
    const shards = ['0/3', '1/3', '2/3'].map((text) => selectPoints(plan, { shard: parseShard(text) }))
    expect(shards.map(String)).toEqual(['0,3,6', '1,4', '2,5'])
  })

  test.each(['2/2', '0/0', '-1/2', '1', 'a/b', '0.5/2'])('%s is refused', (text) => {
    expect(() => parseShard(text)).toThrow(/shard/)
  })
})
