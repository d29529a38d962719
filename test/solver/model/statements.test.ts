import { describe, expect, test } from 'vitest'
import { evaluateConstant, parametersOf, readModel, summarise } from '../../../src/solver/model/index.ts'
import { BASE, evaluate, meaningOf, read } from './support.ts'

describe('statements', () => {
  test('a summary has the names and constants', () => {
    const model = read(`title A (first) try, 50% + # draft\n${BASE}start = orbit\nreference = k/4`)
    expect(summarise(model)).toEqual({
      title: 'A (first) try, 50% +',
      slow: ['y'],
      fast: ['u', "u'"],
      states: ['y', 'u', "u'"],
      period: 1,
      periodSource: 'given',
      horizon: 10,
      goal: { kind: 'final', text: 'final(y)' },
      reference: 0.5,
    })
    expect(model.startOnOrbit).toBe(true)
    expect(parametersOf(model)).toEqual({ k: 2, damping: 0.5 })
  })

  test('their order is free, and constants come after those that they use', () => {
    const model = read(`param a = b*horizon\nb = 2*period\n${BASE}`.split('\n').reverse().join('\n'))
    expect(parametersOf(model).a).toBe(20)
    const values = []
    for (const { definition } of model.constants) values.push(evaluateConstant(definition, values))
    expect(values).toEqual(model.constants.map(({ value }) => value))
  })

  test('a second-order state is two states, on either scale', () => {
    const model = read(`${BASE}slow z' = k, z = 1\nz'' = -z*z'`)
    expect(model.slow.map(({ name }) => name)).toEqual(['y', 'z', "z'"])
    expect(model.slow.slice(1).map(({ rate }) => evaluate(rate, model, { z: 2, "z'": 3 }))).toEqual([3, -6])
    expect(model.slow.slice(1).map(({ start }) => evaluate(start, model, {}))).toEqual([1, 2])
    expect(model.slow[1].at).toEqual({ line: 10, column: 1, length: 11 })
  })

  test.each([
    ["y'", 'dy/dt'],
    ["y'", 'd y / dt'],
    ["y'", 'd(y)/dt'],
    ["u''", 'd²u/dt²'],
    ["u''", 'd^2u/dt^2'],
    ["u''", 'd2u/dt2'],
    ["u''", "du'/dt"],
  ])('%s can be written %s', (prime, leibniz) => {
    expect(meaningOf(read(BASE.replace(`\n${prime} =`, `\n${leibniz} =`)))).toEqual(meaningOf(read(BASE)))
  })

  test.each([
    ['-k*u', '-k* # stiffness\n\n  u'],
    ['-k*u', '\n  -k*u'],
    ['-k*u', '(\n-k\n*u\n)'],
    ['k = 2, ', 'k = 2,\n      '],
  ])('%j can go on as %j', (line, lines) => {
    expect(meaningOf(read(BASE.replace(line, lines)))).toEqual(meaningOf(read(BASE)))
  })

  test('a named expression is one object wherever it is used', () => {
    const { args } = read(`${BASE.replace('u^2', 'a + f(1)')}a = sin(u)\nf(x) = a`).slow[0].rate
    expect(args[0]).toBe(args[1])
  })

  test('a jump has its state, amount and phase', () => {
    const model = read(`${BASE}param by = 4, at = 0.25\njump u' by by*u' at at`)
    const [{ state, amount, phase }] = model.jumps
    expect([state, evaluate(amount, model, { "u'": 2 }), evaluate(phase, model, {})]).toEqual([1, 8, 0.25])
  })

  test('Period is the keyword only where the file has no period', () => {
    expect(summarise(read(BASE.replace('period = 1', 'Period = 3'))).period).toBe(3)
    expect(summarise(read(`${BASE}Period = 3`)).period).toBe(1)
  })

  test('a Reference or Start that is used as a name is no setting', () => {
    const model = read(`${BASE.replace('u^2', 'Reference - Start')}Reference = 3\nStart = 1`)
    expect([model.reference, model.startOnOrbit, evaluate(model.slow[0].rate, model, {})]).toEqual([null, false, 2])
  })
})

describe('a time goal is at least 0 exactly where its condition holds', () => {
  test.each([
    ['y >= 1', [false, true, true]],
    ['y > 1', [false, false, true]],
    ['y <= 1', [true, true, false]],
    ['y < 1', [true, false, false]],
    ['max(y - 1, 0) > 0', [false, false, true]],
    ['0 < y < 2', [false, true, false]],
    ['not (y > 0 and y <= 1)', [true, false, true]],
    ['y <= 0 or y >= 2', [true, false, true]],
  ])('%s', (condition, holds) => {
    const model = read(BASE, { goal: `time(${condition})` })
    expect([0, 1, 2].map((y) => evaluate(model.goal.expression, model, { y }) >= 0)).toEqual(holds)
  })
})

describe('overrides', () => {
  const text = `${BASE}param twice = 2*k\nreference = 1`

  test('parameters that are defined from another follow it', () => {
    const model = read(text, { set: { k: 5, horizon: 7 } })
    expect(parametersOf(model)).toEqual({ k: 5, damping: 0.5, twice: 10 })
    expect(summarise(model).horizon).toBe(7)
  })

  test('any override drops the reference', () => {
    const references = [{ set: {} }, { set: { k: 2 } }, { goal: 'mean(u)' }].map((each) => read(text, each).reference)
    expect(references).toEqual([1, null, null])
  })

  test('a goal can be given to a model that has none', () => {
    expect(read(BASE.replace('goal final(y)', ''), { goal: ' Mean( u^2 ) ' }).goal.text).toBe('mean(u^2)')
  })

  test('__proto__ can be set and read', () => {
    const model = read(`${BASE}param __proto__ = 1`, { set: JSON.parse('{ "__proto__": 3 }') })
    expect(JSON.stringify(parametersOf(model))).toBe('{"k":2,"damping":0.5,"__proto__":3}')
  })

  test.each([
    [{ set: { dampnig: 1 } }, 'unknown-name', '“damping”'],
    [{ set: { constructor: 1 } }, 'unknown-name', 'These can be set'],
    [{ set: { y: 1 } }, 'invalid-option', 'a state'],
    [{ set: { k: NaN } }, 'invalid-option', 'finite'],
    [{ set: { k: '1' } }, 'invalid-option', 'not a number'],
    [{ set: { period: 0 } }, 'invalid-option', 'positive'],
    [{ goal: 'final(yy)' }, 'unknown-name', 'In the goal “final(yy)”'],
    [{ goal: 'final(y)\nparam z = 1' }, 'invalid-option', 'nothing else'],
    [{ goal: '' }, 'invalid-option', 'final(y)'],
  ])('%j is refused', (overrides, code, words) => {
    const diagnostic = { severity: 'error', code, message: expect.stringContaining(words) }
    expect(readModel(text, overrides)).toEqual({ model: null, diagnostics: [diagnostic] })
  })

  test('an override is checked against the rest of the model', () => {
    const { diagnostics } = readModel(`${BASE}goal mean(u) over 2 to 8`, { set: { horizon: 5 } })
    expect(diagnostics).toMatchObject([{ line: 9, message: expect.stringContaining('the horizon, 5') }])
  })
})
