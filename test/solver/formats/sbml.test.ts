import { describe, expect, test } from 'vitest'
import { solve, trace } from '../../../src/solver/index.ts'
import { DOSING_SBML, event, parameters, sbml, symbol, TIME } from './samples.ts'
import { converted, expectRefusal, math, ml } from './support.ts'

const read = (...file) => converted(sbml(...file), 'a.xml')
const rule = (kind, id, value) => `<${kind}Rule variable="${id}">${math(value)}</${kind}Rule>`
const assignment = (id, value) => `<initialAssignment symbol="${id}">${math(value)}</initialAssignment>`

function reaction(law, { used = 'stoichiometry="2">', locals = '' } = {}) {
  return `<reaction id="r"><listOfReactants><speciesReference species="A" ${used}</speciesReference></listOfReactants><listOfProducts><speciesReference species="B" stoichiometry="1"/></listOfProducts><kineticLaw>${math(law)}${locals}</kineticLaw></reaction>`
}

const species = (a = '', b = '') =>
  `<species id="A" compartment="V" initialAmount="8" ${a}/><species id="B" compartment="V" initialConcentration="1" ${b}/>`
const BASE = { Compartments: '<compartment id="V" size="4"/>', Species: species(), Parameters: parameters({ k: 3 }) }
const Reactions = reaction(['times', 'k', 'A'])

describe('reactions', () => {
  test('change concentrations by their rate over the size, and amounts by their rate', async () => {
    const { value } = await read({ ...BASE, Species: species('', 'hasOnlySubstanceUnits="true"'), Reactions })
    expect(['A', 'B', 'r', "A'", "B'"].map((name) => value(name))).toEqual([2, 4, 6, -3, 6])
  })

  test('leave boundary species alone, and apply conversion factors', async () => {
    const lists = { ...BASE, Species: species('', 'boundaryCondition="true"'), Reactions }
    const { value, text } = await read(lists, { model: 'conversionFactor="k"' })
    expect(value("A'")).toBe(-9)
    expect(text).toContain('param B = 1')
  })

  test('keep the amount in a compartment that grows', async () => {
    const Rules = rule('rate', 'V', 2) + rule('assignment', 'slope', [symbol('rateOf'), 'A'])
    const { value } = await read({ ...BASE, Parameters: `${BASE.Parameters}<parameter id="slope"/>`, Rules, Reactions })
    expect([value('A', { V: 16 }), value("A_amount'"), value('slope')]).toEqual([0.5, -12, (-12 - 2 * 2) / 4])
  })

  test('see their local parameters first', async () => {
    const locals = '<listOfLocalParameters><localParameter id="k" value="5"/></listOfLocalParameters>'
    const { value } = await read({ ...BASE, Reactions: reaction('k', { locals }) })
    expect(['k', 'r_k', 'r'].map((name) => value(name))).toEqual([3, 5, 5])
  })

  test('take a stoichiometry from a formula or from an id', async () => {
    const two = await read(
      { ...BASE, Reactions: reaction(4, { used: `><stoichiometryMath>${math(TIME)}</stoichiometryMath>` }) },
      { level: 2 },
    )
    const three = await read({
      ...BASE,
      Rules: rule('assignment', 'n', TIME),
      Reactions: reaction(4, { used: 'id="n">' }),
    })
    expect([two, three].map(({ value }) => value("A'", { t: 7 }))).toEqual([-7, -7])
  })
})

test('initial assignments take everything at t = 0, and follow the parameters', async () => {
  const { value } = await read({
    ...BASE,
    Parameters: `${BASE.Parameters}<parameter id="moving"/><parameter id="fixed"/>`,
    InitialAssignments: assignment('fixed', 'moving') + assignment('A', ['times', 2, 'k']),
    Rules: rule('assignment', 'moving', ['plus', 'A', TIME, 1]),
    Reactions,
  })
  expect([value('fixed', { t: 5, A: 100 }), value('fixed', {}, { k: 10 })]).toEqual([7, 21])
})

test('a size that varies may start from a concentration within it', async () => {
  const InitialAssignments = assignment('V', ['times', 5, 'B'])
  const { value } = await read({ ...BASE, InitialAssignments, Rules: rule('rate', 'V', 1), Reactions })
  expect(['V', 'B', 'B_amount', 'A'].map((name) => value(name))).toEqual([5, 1, 5, 1.6])
})

test('ids are kept, also where they are the names of functions; a reserved one gets an underscore', async () => {
  const lambda = `<lambda><bvar>${ml('pi')}</bvar>${ml(['floor', 'pi'])}</lambda>`
  const { value } = await read({
    FunctionDefinitions: `<functionDefinition id="floor">${math(lambda)}</functionDefinition>`,
    Parameters: parameters({ t: 1, pi: 2, Pi: 3, exp: 4.5, state: 5, y: 0 }),
    Rules: rule('assignment', 'y', ['plus', [ml('floor'), 'exp'], ['exp', 0]]),
  })
  expect(['t_', 'pi_', 'Pi', 'exp', 'state', 'y'].map((name) => value(name))).toEqual([1, 2, 3, 4.5, 5, 5])
})

const piece = (value, condition) => `<piece>${ml(value)}${ml(condition)}</piece>`

test.each([
  [['rem', -7, 3], -1],
  [['quotient', -7, 2], -3],
  [['root', '<degree><cn>4</cn></degree>', 81], 3],
  [['log', 1000], 3],
  [['log', '<logbase><cn>2</cn></logbase>', 32], 5],
  [['factorial', 5], 120],
  [['lt', 1, 2, 2], 0],
  [['xor', '<true/>', 2, '<true/>'], 1],
  [['implies', '<true/>', '<false/>'], 0],
  [['plus', ['times'], ['and'], ['or'], ['plus']], 2],
  [['power', -2, 2], 4],
  [['minus', 1, ['minus', 2, ['minus', -3]]], 2],
  [['divide', 12, ['times', 2, 3]], 2],
  [['arccoth', 3], Math.log(2) / 2],
  [['sec', '<pi/>'], -1],
  ['<cn type="e-notation"> 1.5 <sep/> -2 </cn>', 0.015],
  ['<cn type="rational">1<sep/>8</cn>', 0.125],
  [`<piecewise>${piece(1, ['lt', TIME, 0])}${piece(2, ['geq', TIME, 0])}</piecewise>`, 2],
])('MathML %j is %d', async (term, expected) => {
  const { value } = await read({ Parameters: '<parameter id="y"/>', Rules: rule('assignment', 'y', term) })
  expect(value('y')).toBeCloseTo(expected, 14)
})

describe('events', () => {
  const withEvents = (Events, values = {}) => read({ Parameters: parameters({ x: 1, y: 0, ...values }), Events })
  const AT_START = { attributes: 'initialValue="false"' }

  test('set an amount with the size from before', async () => {
    const { jumps } = await read({ ...BASE, Events: event(['gt', TIME, 1], { A: 5, V: 2 }) })
    expect(jumps).toEqual(['jump A_amount to 5*V when t > 1', 'jump V to 2 when t > 1'])
  })

  test('that hold at the start fire there only if the file says so, and set others off', async () => {
    const events = (options) =>
      event(['gt', 'x', 0], { x: ['plus', 'x', 2] }, options) + event(['gt', 'x', 2], { y: ['times', 10, 'x'] })
    const [fired, idle] = [await withEvents(events(AT_START)), await withEvents(events())]
    expect([fired, idle].flatMap(({ value }) => [value('x'), value('y')])).toEqual([3, 30, 1, 0])
    expect(fired.value('x', {}, { x_start: -1 })).toBe(-1)
  })

  test('whose order could matter are told, or refused if they have a priority', async () => {
    const pair = (options) => event(['gt', TIME, 1], { y: 'x' }, options) + event(['gt', TIME, 1], { x: 5 })
    const { notices } = await withEvents(pair({ attributes: 'persistent="false"' }))
    expect(notices).toMatchObject([{ line: 3, message: expect.stringContaining('same moment') }])
    const ranked = sbml({
      Parameters: parameters({ x: 1, y: 0 }),
      Events: pair({ extra: `<priority>${math(1)}</priority>` }),
    })
    await expectRefusal(ranked, 'a.xml', 'unsupported', 3, '<priority>')
  })

  test('that set themselves again are jumps in every period', async () => {
    const { jumps, period, horizon } = await converted(DOSING_SBML, 'a.xml')
    expect(jumps).toEqual(['jump drug by dose at next_start', 'jump next by interval at next_start'])
    expect([period, horizon]).toEqual([12, 12_000])
  })

  test('that repeat let a run skip periods', async () => {
    const { text } = await converted(DOSING_SBML, 'a.xml')
    const run = solve(text)
    // Settled, a period's loss k·mean·12 equals its dose.
    expect(Math.abs(run.result - 3 / (0.1 * 12))).toBeLessThanOrEqual(run.errorBar)
    expect(run.work.periods).toBeLessThan(500)
  })

  test('at one moment leave one value, and set others off', async () => {
    const twice = event(['geq', TIME, 1], { x: 5 }).repeat(2)
    const { text } = await withEvents(twice + event(['gt', 'x', 2], { y: ['times', 10, 'x'] }))
    const { series } = await trace(text, { of: ['x', 'y'], to: 2, points: 2 })
    expect(series.map(({ values }) => values)).toEqual([
      [1, 5],
      [0, 50],
    ])
  })

  test.each([
    ['a count', ['geq', TIME, ['plus', 5, ['times', 'x', 'gap']]], ['plus', 'x', 1], 13],
    ['the last time', ['gt', ['minus', TIME, 'x'], 'gap'], TIME, 9],
    ['the next time', ['leq', 'x', TIME], ['plus', TIME, 'gap'], 1],
    ['the next time, until an end', ['and', ['geq', TIME, 'x'], ['lt', TIME, 99]], ['plus', 'gap', 'x'], 1],
  ])('are seen to repeat when they keep %s', async (_, trigger, x, first) => {
    const { jumps, period, value } = await withEvents(event(trigger, { y: ['plus', 'y', 2], x }), { gap: 8 })
    const [, amount, phase] = /^jump y by (.*) at (.*)$/.exec(jumps[0])
    expect([period, value(phase), value(amount)]).toEqual([8, first, 2])
    expect(value(amount, { t: 100 })).toBe(trigger[0] === 'and' ? 0 : 2)
  })

  test.each([
    ['the gaps grow', ['geq', TIME, 'x'], ['times', 'x', 2]],
    ['they never fire', ['geq', TIME, ['minus', 'x', 1]], ['plus', 'x', 2]],
    ['they wait for a later time too', ['and', ['geq', TIME, 'x'], ['gt', TIME, 9]], ['plus', 'x', 2]],
  ])('do not repeat when %s', async (_, trigger, x) => {
    const { jumps, period } = await withEvents(event(trigger, { x }))
    expect([period, jumps]).toEqual([null, [expect.stringContaining(' when ')]])
  })
})

test.each([
  ['unsupported', '<algebraicRule>', { Rules: `<algebraicRule>${math('k')}</algebraicRule>` }],
  ['unsupported', '“delay”', { Rules: rule('rate', 'k', [symbol('delay'), 'k', 1]) }],
  ['unsupported', '<delay>', { Events: event('<true/>', { k: 1 }, { extra: `<delay>${math(1)}</delay>` }) }],
  ['unsupported', '“fast”', { Reactions: Reactions.replace('id="r"', 'id="r" fast="true"') }],
  ['unsupported', '<listOfWishes>', { Wishes: '' }],
  ['unsupported', '<laplacian>', { Rules: rule('rate', 'k', ['laplacian', 'k']) }],
  ['unknown-name', '“q”', { Rules: rule('rate', 'k', 'q') }],
  ['syntax', '“1,5” is not a number', { Rules: rule('rate', 'k', '<cn>1,5</cn>') }],
  ['syntax', '<divide> cannot take 3', { Rules: rule('rate', 'k', ['divide', 1, 2, 3]) }],
])('is refused as %s: %s', (code, words, lists) => expectRefusal(sbml({ ...BASE, ...lists }), 'a.sbml', code, 5, words))

test('a package is refused by name, unless it only draws the model', async () => {
  const root = (name) => `xmlns:p="http://www.sbml.org/sbml/level3/version1/${name}/version1" p:required="false"`
  await expectRefusal(sbml(BASE, { root: root('fbc') }), 'a.xml', 'unsupported', 1, 'package “fbc”')
  const drawn = sbml(BASE, { root: root('layout') }).replace('</model>', '<p:listOfLayouts/></model>')
  expect((await converted(drawn, 'a.xml')).value('A')).toBe(2)
})

test('what is missing is guessed aloud, or refused', async () => {
  const { notices, value } = await read({ ...BASE, Compartments: '<compartment id="V"/>' })
  expect([value('V'), notices]).toMatchObject([1, [{ line: 2, message: expect.stringContaining('no size') }]])
  await expectRefusal(
    sbml({ ...BASE, Parameters: '<parameter id="k"/>', Reactions }),
    'a.xml',
    'invalid-model',
    4,
    '“k” has no value',
  )
})
