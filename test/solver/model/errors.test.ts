import { describe, expect, test } from 'vitest'
import { readModel } from '../../../src/solver/model/index.ts'
import { BASE } from './support.ts'

/** Each diagnostic with the text that it marks. */
function problems(text) {
  const lines = text.split('\n')
  return readModel(text).diagnostics.map((diagnostic) => {
    const { line, column, length } = diagnostic
    return { ...diagnostic, marked: lines[line - 1].slice(column - 1, column - 1 + length) }
  })
}

function expectOne(text, code, marked, words) {
  expect(problems(text)).toMatchObject([{ severity: 'error', code, marked, message: expect.stringContaining(words) }])
  expect(readModel(text).model).toBeNull()
}

describe('one mistake gets one message, with its place and its fix', () => {
  test.each([
    ['param a = 0,6', '0,6', '“0.6”'],
    ['a = 1,000', '1,000', '“1.000” or “1000”'],
    ['a = max(0,5, y)', '0,5', '“0.5” or “0, 5”'],
    ['a = 0·6', '0·6', '“0.6”'],
    ['a = 32 y', '32 y', '“32*y”'],
    ['a = 2π', '2π', '“2*π”'],
    ['a = 2(y + 1)', '2(y + 1)', '“2*(y + 1)”'],
    ['a = sin(t)cos(t)', 'sin(t)cos', '“sin(t)*cos”'],
    ['a = sin t', 'sin t', '“sin(t)”'],
    ['a = sin^2(t)', '2(t)', 'sin(x)^2'],
    ['a = 1d-6', '1d', '1e-6'],
    ['a = 1 000', '1 000', 'one piece'],
    ['a = 1e999', '1e999', 'beyond'],
    ['a = 1 if y > 0 else 0', '1 if', 'if(condition, a, b)'],
    ['a = if(y = 0, 1, 2)', '=', '“==”'],
    ['a = y > 0 && u > 0', '&&', '“and”'],
    ['a = y => 0', '=>', '“>=”'],
    ['a = y.^2', '.^', 'leave out the point'],
    ['a = 1; b = 2', ';', 'own line'],
    ['a = 1 // slope', '//', '“#”'],
    ['a = 1 \u0007', '\u0007', 'invisible character U+0007'],
    ['a = (y + 1', '(', 'never closed'],
    ['a = y + 1)', ')', 'closes no bracket'],
    ['a = y +', '+', 'stops after'],
    ['a = y + * 2', '*', 'cannot follow'],
    ["a = (y)'", "'", 'name of a state'],
    ['  + y', '+', 'end it with the operator'],
    ['parm a = 1', 'parm', '“param”'],
    ['param a', 'a', '“param a = 1”'],
    ['param a = 1 b = 2', 'b', 'comma is missing'],
    ['slow z(0) = 1', '(', '“slow z = …”'],
    ['y(0) = 1', 'y(0)', '“slow y = 1”'],
    ["k*u'' = 1", "k*u''", 'solve for it'],
    ['title = My model', '=', '“title My model”'],
    ['jump u by 1', '1', 'at PHASE'],
  ])('syntax: %s', (line, marked, words) => expectOne(BASE + line, 'syntax', marked, words))

  test.each([
    ['a = dampnig', 'dampnig', '“damping”'],
    ['a = K', 'K', '“k”'],
    ['γ = 1\na = gamma', 'gamma', '“γ”'],
    ['a = T', 'T', 'case-sensitive'],
    ['a = ky', 'ky', '“k*y”'],
    ['a = e^y', 'e', 'exp(x)'],
    ['a = constructor', 'constructor', 'Define it'],
    ['a = sine(t)', 'sine', '“sin”'],
    ['a = pow(y, 2)', 'pow', 'a^b'],
    ['unused(x) = x + q', 'q', 'Define it'],
    ["z' = 1", "z'", 'slow z = 0'],
    ['jump uu by 1 at 0', 'uu', '“u”'],
  ])('unknown name: %s', (line, marked, words) => expectOne(BASE + line, 'unknown-name', marked, words))

  test.each([
    ['k = 3', 'k', 'on line 3'],
    ["y' = 1", "y'", 'on line 6'],
    ['goal mean(u)', 'goal mean(u)', 'on line 8'],
    ['a = b\nb = 2*a', 'a', '“a” → “b” → “a”'],
    ['f(x) = f(x - 1)', 'f', 'circular'],
    ['slow z = 0', 'z', "“z' = …”"],
    ["slow z = 0\nz'' = 1", "z''", 'needs a start value'],
    ["slow z = 0, z' = 0\nz' = 1", "z'", 'first order'],
    ["u''' = 1", "u'''", 'too high an order'],
    ["k' = 1", "k'", 'does not make it a state'],
    ['param t = 1', 't', 'the time'],
    ['param a = 2*y', '2*y', 'slow state “y”'],
    ['param a = sqrt(-k)', 'sqrt(-k)', 'not a number'],
    ["slow z = t\nz' = 1", 't', 'must be constant'],
    ['a = k(y + 1)', 'k', '“k*(y + 1)”'],
    ['a = u(t)', 'u', 'without “(t)”'],
    ['a = sin(0,5)', 'sin(0,5)', '“0.5”'],
    ['a = mod(t)', 'mod(t)', 'mod(a, b)'],
    ['f(x, x) = 1', 'x', 'twice'],
    ['jump y by 1 at 0', 'y', 'Only a fast state'],
    ['jump u by 1 at period', 'period', '“at 0”'],
    ['start = 0', '0', 'orbit'],
  ])('invalid: %j', (lines, marked, words) => expectOne(BASE + lines, 'invalid-model', marked, words))

  test.each([
    ['period = 1', 'period = 1 - k', '1 - k', 'positive'],
    ['period = 1', 'peroid = 1', 'peroid', 'no period'],
    ['period = 1', 'param period = 1', 'period', 'own line'],
    ['final(y)', 'final(u)', 'u', 'fast state “u”'],
    ['final(y)', 'time(y > t)', 'y > t', 'the time “t”'],
    ['final(y)', 'time(y == 1)', 'y == 1', 'needs a condition'],
    ['final(y)', 'y', 'y', 'not a goal'],
    ['goal final(y)', '', 'u', 'no goal'],
  ])('%j changed to %j', (from, to, marked, words) => expectOne(BASE.replace(from, to), 'invalid-model', marked, words))
})

test("all of a file's errors come at once, in order, and none causes another", () => {
  const text = `period = 1
horizon = -5
param eps = 0,6, rate = 3 eps, damping = 1
slow y = 0, z = 0
fast u = 0
force = sin(2*pi*t
u' = force - dampnig*u
y' = eps*rate*u^2 +
eps = 2
goal final(y)`
  expect(problems(text).map(({ line, marked }) => [line, marked])).toEqual([
    [2, '-5'],
    [3, '0,6'],
    [3, '3 eps'],
    [4, 'z'],
    [6, '('],
    [7, 'dampnig'],
    [8, '+'],
    [9, 'eps'],
  ])
})

test('an error on a continued line has that line', () => {
  expect(problems(`${BASE}a = 1 + # one\n\n\tq`)).toMatchObject([{ line: 11, column: 2, marked: 'q' }])
})

test.each(['a = max(1,2,3)', 'a = 28·24', 'param sign = -1\na = sign(y)'])('%j is read, with a warning', (lines) => {
  expect(readModel(BASE + lines)).toMatchObject({ model: { title: null }, diagnostics: [{ severity: 'warning' }] })
})

test.each([
  ['', 'empty'],
  ['# nothing', 'empty'],
  ['PK\u0003\u0004\0\0', 'plain text'],
  ['{\\rtf1\\ansi period = 1}', 'plain text'],
  [undefined, 'as its text'],
])('%j is no model', (text, words) => {
  expect(readModel(text).diagnostics).toMatchObject([{ message: expect.stringContaining(words) }])
})
