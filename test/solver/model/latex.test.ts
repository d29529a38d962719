import { expect, test } from 'vitest'
import { modelToLatex } from '../../../src/solver/model/latex.ts'
import { BASE } from './support.ts'

const last = (lines, options?) => modelToLatex(BASE + lines, options).at(-1).tex

test('every statement has its kind and line', () => {
  expect(modelToLatex(BASE).map(({ kind, line, tex }) => `${line} ${kind} ${tex}`)).toEqual([
    '1 setting \\mathrm{period} = 1',
    '2 setting \\mathrm{horizon} = 10',
    '3 parameter k = 2',
    '3 parameter \\mathrm{damping} = 0.5',
    '4 start y(0) = 0',
    '5 start u(0) = 0',
    "5 start u'(0) = 0",
    "6 equation y' = u^{2}",
    "7 equation u'' = -k\\,u",
    '8 goal y(\\mathrm{horizon})',
  ])
})

test.each([
  ['(y + 1)/(2*k)*u', String.raw`\frac{y + 1}{2\,k}\,u`],
  ['-y/k/2', String.raw`-\frac{y}{k \cdot 2}`],
  ['2*(1/3)', String.raw`2\,\left(\frac{1}{3}\right)`],
  ['y - -u*-k', String.raw`y - (-u\,(-k))`],
  ["u'^2 + 1e-6^k", String.raw`{u'}^{2} + (10^{-6})^{k}`],
  ['k*2.5e7', String.raw`k \cdot 2.5 \times 10^{7}`],
  ['sqrt(abs(y))', String.raw`\sqrt{\left\lvert y\right\rvert}`],
  [
    'if(y<0, 1, if(y>=1, 2, 3))',
    String.raw`\begin{cases} 1 & \text{if } y < 0 \\ 2 & \text{if } y \ge 1 \\ 3 & \text{otherwise} \end{cases}`,
  ],
])('%s', (expression, tex) => expect(last(`a = ${expression}`)).toBe(`a = ${tex}`))

test.each([
  [
    "state v[1..k] = 0\nv[i]' = v[i-1]'^2 for i in 1..k",
    String.raw`v'_{i} = {v'_{i - 1}}^{2} \quad (i = 1, \ldots, k)`,
  ],
  ['state c_p[1..1e9] = 0', String.raw`c_{p,1, \ldots, 10^{9}}(0) = 0`],
  ['a = sum(j + 1 for j in 1..k)^2', String.raw`a = \left(\sum_{j = 1}^{k} (j + 1)\right)^{2}`],
  ['v[0] = v0', String.raw`v_{0} = \mathrm{v0}`],
  ['xs = [1, k]', String.raw`\mathrm{xs} = [1,\, k]`],
  ['jump u to 0 when u > 1', String.raw`u \to 0 \quad\text{when } u > 1`],
  ['goal p = max(u) over last period', String.raw`p = \max_{\text{last period}}\; u`],
  ['goal mean(u) over k + 1 to 9', String.raw`\frac{1}{9 - (k + 1)} \int_{k + 1}^{9} u \,\mathrm{d}t`],
])('%j is set as it is written', (lines, tex) => expect(last(lines)).toBe(tex))

test.each([
  ['omega_0', String.raw`{\omega}_{0}`],
  ['k_on', String.raw`k_{\mathrm{on}}`],
  ['γ', String.raw`{\gamma}`],
  ['input', String.raw`\mathrm{input}`],
  ['__proto__', String.raw`\mathrm{\_\_proto\_\_}`],
  ['é', String.raw`\acute{e}`],
  ['Ж', String.raw`\text{[U+0416]}`],
])('the name %s', (name, tex) => expect(last(`${name} = 1`)).toBe(`${tex} = 1`))

test('MathJax can be given any letter', () => expect(last('Ж = 1', { unicode: true })).toBe('\\text{Ж} = 1'))

test('different names never look the same', () => {
  expect(last('a = gamma + γ + x1 + x_1')).toBe(String.raw`a = \mathrm{gamma} + {\gamma} + \mathrm{x1} + \mathrm{x\_1}`)
})

test('overrides are shown in place of what they replace', () => {
  const formulas = modelToLatex(BASE, { set: { k: -3e-9 }, goal: 'time(y > 1)' })
  expect(formulas[2].tex).toBe('k = -3 \\times 10^{-9}')
  expect(formulas.filter(({ kind }) => kind === 'goal')).toEqual([
    { kind: 'goal', line: null, tex: '\\inf\\left\\{ t : y > 1 \\right\\}' },
  ])
})

test('a statement with a syntax error is left out', () =>
  expect(modelToLatex(`${BASE}a = 2 y`)).toEqual(modelToLatex(BASE)))

test('a huge expression is cut short', () => expect(last(`a = y${' + y'.repeat(5000)}`)).toMatch(/^.{0,2000}\\cdots$/))
