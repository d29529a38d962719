import { describe, expect, test } from 'vitest'
import { readModel } from '../../../src/solver/model/index.ts'
import { BASE } from './support.ts'

const ARRAY = 'state v[1..3] = 0\n'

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
    ['y(0) = 1', 'y(0)', '“state y = 1”'],
    ["k*u'' = 1", "k*u''", 'solve for it'],
    ['title = My model', '=', '“title My model”'],
    ['jump u by 1', '1', '“at PHASE” for every period, or “when CONDITION”'],
    ['jump u = 0 when u > 1', '=', 'to VALUE'],
    ['jump u by 1 at 0 when u > 1', 'when', 'one “at”'],
    ['goal max(u) over last', 'last', 'over last period'],
    ['goal max(u) from 1 to 2', 'from', 'over A to B'],
    ['goal max(u) over 1..2', '..', 'over A to B'],
    ['xs = [1 2 3]', '2', 'commas'],
    ['xs = [1, 2,]', ',', 'Nothing follows'],
    ['xs = [1, 2', '[', 'Add a “]”'],
    ['xs = (1, 2)', ',', 'square brackets'],
    ['state v[1..3]', ']', 'start value'],
    ['a = sum(i for i in 1..2, j in 1..2)', ',', 'one loop'],
    ['xs = []', '[]', 'empty'],
    ['a = 3 [mm]', '[', 'unit'],
    ['state v[1:3] = 0', ':', '“1..N”'],
    ['a[i] = 0 for i in 1:3', ':', 'two points'],
    ['a[i] = 0 for i = 1..3', '=', '“for i in 1..N”'],
    ['a[i] = 0 for i in 1 to 3', 'to', 'two points'],
    ['for i in 1..3', 'for', 'follows its statement'],
    ["a = u'[1]", "u'[", "“u[1]'”"],
    ['a = v[1, 2]', ',', 'one index'],
    ['a = v[1][2]', '[', 'only one'],
    ['a = sum(v[1..3])', '..', 'sum(u[i] for'],
    ['dv[1]/dt = 0', 'dv[1]/dt', "“v[1]'”"],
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
    ["z' = 1", "z'", 'state z = 0'],
    ['a = v[1]', 'v', 'state v[1..N]'],
    ['a[i] = 1', 'i', 'for i in'],
    ['a[i] = if(i > 0, 1, q) for i in 1..9', 'q', 'Define it'],
    ['jump uu by 1 at 0', 'uu', '“u”'],
  ])('unknown name: %s', (line, marked, words) => expectOne(BASE + line, 'unknown-name', marked, words))

  test.each([
    ['k = 3', 'k', 'on line 3'],
    ["y' = 1", "y'", 'on line 6'],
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
    ['start = 0', '0', 'orbit'],
    ['jump k by 1 at 0', 'k', 'Only a state'],
    ['jump u by 1 at -1', '-1', '0 or later'],
    ['jump u by 1 at u > 1', 'u > 1', '“when”'],
    ['jump u by 1 when 5', '5', '“t >= 5”'],
    ['jump u to 1 at 0\njump u to 2 at 0', 'jump u to 2 at 0', 'same time'],
    ['goal a = max(u)\ngoal a = min(u)', 'a', 'Two goals'],
    ['goal final(u) over 0 to 1', 'over 0 to 1', 'takes no “over”'],
    ['goal max(u) over 3 to 2', 'over 3 to 2', 'rising order'],
    ['goal max(u) over 0 to y', 'y', 'must be constant'],
    [`${ARRAY}v[i]' = v[i+1] for i in 1..3`, 'v[i+1]', 'here “v[4]”, is out of range. “v” runs from 1 to 3'],
    [`${ARRAY}v[i]' = 0 for i in 2..3`, 'v[1..3]', '“v[1]” has no equation'],
    [`${ARRAY}v[i]' = 0 for i in 1..4`, "v[i]'", '“v[4]” is not a state'],
    [`${ARRAY}v[1..3]' = 0\nv[3]' = 1`, "v[3]'", 'on line 10'],
    [`${ARRAY}v[1..3]'' = 0`, "v[1..3]''", 'start value'],
    [`${ARRAY}v' = 0`, "v'", 'is an array'],
    [`${ARRAY}v[1..3]' = v`, 'v', 'Take one element'],
    [`${ARRAY}v[1..3]' = v(1)`, 'v', '“v[1]”'],
    [`${ARRAY}v[1..3]' = v[floor(y)]`, 'floor(y)', 'Only a list'],
    [`${ARRAY}v[1..3]' = v[k/4]`, 'k/4', 'is 0.5'],
    [`${ARRAY}v[1..3]' = sum(v)`, 'sum(v)', 'needs a range'],
    ['a[i] = 0 for i in 3..1', '3..1', '“1..3”'],
    ['a[1] = 0 for i in 1..3', 'a[1]', 'with the counter'],
    ['a = i for i in 1..3', 'a', '“a[i] = …”'],
    ['a[i] = a[3 - i] for i in 1..2', 'a[i]', '“a[1]” → “a[2]” → “a[1]”'],
    ['a = sum(t for t in 1..2)', 't', 'reserved'],
    ['goal max(i*u for i in 1..2)', 'max(i*u for i in 1..2)', '“final(max('],
    ['a = k[1]', 'k', 'not an array'],
    ['a = 2*[y + 1]', '[y + 1]', 'round brackets'],
    ['param xs = [1, 2]', 'xs', 'without “param”'],
    ['xs = [1, y]', 'y', 'must be constant'],
    ['xs = [1, 2]\na = xs[0]', 'xs[0]', 'from 1 to 2'],
    ['xs = [1, 2]\na = xs[t + 1]', 't + 1', 'floor'],
    ['a = interp(y, [1, 2], [1, 2, 3])', 'interp(y, [1, 2], [1, 2, 3])', 'has 2 entries'],
    ['a = interp(y, [1, 3, 2], [1, 2, 3])', '[1, 3, 2]', 'must rise'],
    ['a = interp(y, k, [1])', 'k', 'not a list'],
  ])('invalid: %j', (lines, marked, words) => expectOne(BASE + lines, 'invalid-model', marked, words))

  test.each([
    ['period = 1', 'period = 1 - k', '1 - k', 'positive'],
    ['horizon = 10', 'horzion = 10', 'horzion', 'no horizon'],
    ['horizon = 10', 'horizon = inf\na = t/horizon', 'horizon', 'no value to compute with'],
    ['horizon = 10', 'horizon = inf\ngoal max(u)', 'max(u)', '“max(u) over last period”'],
    ['horizon = 10', 'horizon = 0.5\ngoal max(u) over last period', 'over last period', 'shorter than the period'],
    ['period = 1', 'jump u by 1 at 3', '3', '“when t >= 3”'],
    ['period = 1', 'a = mod(t, period)', 'period', 'gives no period'],
    ['period = 1\nhorizon = 10', 'horizon = 10*period', 'period', 'gives no period'],
    ['period = 1\nhorizon = 10', 'horizon = inf', 'inf', 'finite horizon'],
    ['period = 1', 'goal max(u) over last period', 'over last period', 'needs a period'],
    ['period = 1', 'param period = 1', 'period', 'own line'],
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

test.each(['a = max(1,2,3)', 'a = 28·24', 'xs = [0,5, 1,5]', 'param sign = -1\na = sign(y)'])(
  '%j is read, with a warning',
  (lines) => {
    expect(readModel(BASE + lines)).toMatchObject({ model: { title: null }, diagnostics: [{ severity: 'warning' }] })
  },
)

test.each([
  ['', 'empty'],
  ['# nothing', 'empty'],
  ['PK\u0003\u0004\0\0', 'plain text'],
  ['{\\rtf1\\ansi period = 1}', 'plain text'],
  [undefined, 'as its text'],
])('%j is no model', (text, words) => {
  expect(readModel(text).diagnostics).toMatchObject([{ message: expect.stringContaining(words) }])
})
