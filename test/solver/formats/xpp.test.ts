import { describe, expect, test } from 'vitest'
import { FORCED_ODE } from './samples.ts'
import { converted, expectRefusal } from './support.ts'

const read = (...lines) => converted(lines.join('\n'), 'a.ode')

test('a file keeps its comments, its length and its first spellings', async () => {
  const { text, period } = await read(FORCED_ODE)
  expect(text).toBe(`title a
# Converted from a.ode (XPPAUT).
# A forced leak

horizon = 30
goal mean(x) over last period  # guessed

param k = 0.5
param w = 2
state x = 1
x' = -k*x + cos(w*t)
twice = 2*x
`)
  expect(period).toBe(Math.PI)
})

test('without a total, a run is 1,000 periods or else as long as in XPPAUT', async () => {
  expect([(await read("x'=sin(2*pi*t/3)")).horizon, (await read("x'=1")).horizon]).toEqual([3000, 20])
})

test.each([
  ['2^3**2', 64],
  ['-2^2', -4],
  ['1|0+3', 4],
  ['2+3&0', 2],
  ['NOT(0)*5', 5],
  ['IF(t<1)then(7)ELSE(8)+1', 8],
  ['flr(2.5)+ln(1)+mod(-1,3)+heav(0)+erfc(0)', 6],
  ["sum(1,3)of(i'*shift(a,i'-1))", 321],
  ['f(2,3)', 33],
  ['1 0+\\ ignored\n1', 11],
])('%s is %d', async (formula, expected) => {
  const { value, notices } = await read('p a=1 b=10,c=100', 'f(T,b)=t+B*c/10+a', `dx/dt=${formula}`)
  expect([value("x'"), notices]).toEqual([expected, []])
})

test('arrays are written out, singly and in blocks', async () => {
  const { value } = await read(
    "u[1..3]'=[j*2]+u[j-1]",
    "u0'=0",
    'u[1..3](0)=[j]/2',
    '%[5..4]',
    'init v[j]=[j]',
    "v[j]'=-v[j]",
    '%',
  )
  expect(['u0', 'u3', "u1'", "u3'", "v4'", "v5'"].map((name) => value(name))).toEqual([0, 1.5, 2, 7, -4, -5])
})

test('a derived parameter follows the others, and takes variables at the start', async () => {
  const { value } = await read('number a=2', '!b=a*x', 'x(0)=3', "x'=b")
  expect([value("x'", { x: 100 }), value('b', {}, { a: 5 })]).toEqual([6, 15])
})

test('an aux may repeat a name or have dots, and nothing after done is read', async () => {
  const { value } = await read("x'=i", 'i=4', 'aux I=i', 'aux x=5', 'aux P.E=6', 'd', 'wiener w')
  expect(['i', 'aux_x', 'P_E'].map((name) => value(name))).toEqual([4, 5, 6])
})

test('the first format is read', async () => {
  const { value } = await read(
    '3',
    'v x=1,y=2',
    'fixed z',
    'par a=3',
    'user f 1 a*arg1',
    'odex f(y)',
    'o z',
    'o x+10',
    'o 7',
    'done',
  )
  expect(["x'", "y'", 'aux'].map((name) => value(name))).toEqual([6, 11, 7])
})

describe('a global', () => {
  test('sets variables in turn, and parameters afterwards', async () => {
    const { jumps } = await read("x'=p", "y'=0", 'par p=1', 'f(a)=a+x', 'global -1 {x-2} {p=3;x=x+p;y=f(1)}')
    expect(jumps).toEqual([
      'jump p to 3 when x <= 2',
      'jump x to x + p when x <= 2',
      'jump y to 1 + (x + p) when x <= 2',
    ])
  })

  test('of sign 0 on the time sets start values', async () => {
    const { value, jumps } = await read("x'=0", 'init x=2', 'global 0 t {x=x^3}')
    expect([value('x'), jumps]).toEqual([8, []])
  })
})

test.each([
  ['y=1<2+3', 'y', 4, 'compares before it adds'],
  ['par y=1/2', 'y', 1, 'XPPAUT reads it as 1'],
  ['x(0)=pi', 'x', 0, 'XPPAUT reads it as 0'],
  ['y=z\nz=x+1', 'y', 1, 'stands below'],
  ['# see c:\\data\ninit x=4', 'x', 0, 'backslash'],
  ['let x=4', 'x', 0, 'passes over'],
  ['@ t0=5\ny=t', 'y', 5, 't + t0'],
])('the surprise in %j is kept and told', async (line, name, expected, words) => {
  const { value, notices, text } = await read("x'=1", line)
  expect([value(name), notices]).toMatchObject([expected, [{ line: 2, message: expect.stringContaining(words) }]])
  expect(text).toContain('# Note on line 2 of the file')
})

test.each([
  ['unsupported', '“delay”', 'y=delay(x,1)'],
  ['unsupported', '“ran”', 'y=ran(1)'],
  ['unsupported', '“wiener”', 'wiener w'],
  ['unsupported', '“markov”', 'markov z 2'],
  ['unsupported', '“table”', 'table w w.tab'],
  ['unsupported', 'algebraic', '0=x-1'],
  ['unsupported', 'integral', 'u(t)=int{exp(-t)#u}'],
  ['unsupported', 'difference equation', 'u(t+1)=u'],
  ['unsupported', 'meth=discrete', '@ meth=Disc'],
  ['unsupported', '#include', '#include more.ode'],
  ['unsupported', 'sign 0', 'global 0 x-1 {x=0}'],
  ['unknown-name', '“z”', 'y=z'],
  ['invalid-model', 'already defined on line 1', 'par X=1'],
  ['syntax', 'ends where “)”', 'y=(1'],
  ['syntax', '“[k]” is not an index', 'y[1..2]=[k]'],
  ['too-large', 'the arrays', 'y[1..99999999999]=1'],
  ['too-large', 'nested', `y=${'('.repeat(5000)}`],
])('is refused as %s: %s', (code, words, line) => expectRefusal(`x'=1\n${line}`, 'a.ode', code, 2, words))
