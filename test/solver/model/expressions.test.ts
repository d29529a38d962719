import { describe, expect, test } from 'vitest'
import { evaluateConstant } from '../../../src/solver/model/index.ts'
import { BASE, read, valueOf } from './support.ts'

describe('the value of an expression', () => {
  test.each([
    ['1 + 2*3', 7],
    ['8 - 3 - 2', 3],
    ['8/4/2', 1],
    ['8/4*2', 4],
    ['-y^2', -9],
    ['2^3^2', 512],
    ['2**3**2', 512],
    ['2^-1', 0.5],
    ['2^-y^2', 2 ** -9],
    ['2*-y', -6],
    ['- -y + +1', 4],
    ["u'^2", 49],
    ['.5 + 1. + 1.E-01', 1.6],
    ['010', 10],
    ['1 + 1 < 3', 1],
    ['4 < y < 5', 0],
    ['2 < y <= 3', 1],
    ['y == 3 and u != 5', 0],
    ['1 or 0 and 0', 1],
    ['not y > 4', 1],
    ['not 0 and 0', 0],
    ['mod(-1, 3)', 2],
    ['mod(1, -3)', -2],
    ['mod(-6, 3) + 1', 1],
    ['heav(0) + heav(-1e-300)', 1],
    ['if(y > 0, 1, sqrt(-1))', 1],
    ['log(exp(2)) + ln(1) + log10(100)', 4],
    ['atan2(1, 0)', Math.PI / 2],
    ['sign(-y) + floor(-0.5) + abs(-u)', 3],
    ['max(1, u, y) - min(4, y, u)', 2],
    ['sin(2*pi*t/period)*horizon', 10],
    ["y' + u''", 15],
    ['-k*du/dt', -14],
    ['-du/dt/k', -3.5],
  ])('%s is %d', (expression, value) => expect(valueOf(expression)).toBe(value))

  test.each([
    ['u’ + u′ + u″', 4],
    ['2·y − 4×u ÷ 2', -4],
    ['y² + 2⁻¹', 9.5],
    ['-y²', -9],
    ['2^y²', 512],
    ['u′²', 49],
    ['5e−1', 0.5],
    ['4·10²', 400],
    ['(y ≤ 3) + (y ≥ 4) + (y ≠ 1)', 2],
    ['cos(π) + COS(PI) + Cos(Pi)', -3],
    ['IF(y > 1 AND NOT u < 0, Period, HORIZON)', 1],
    ['ﬂoor(𝑦/2)', 1],
  ])('pasted %s is %d', (expression, value) => expect(valueOf(expression)).toBe(value))
})

describe('names', () => {
  test.each(
    'gamma beta E e I T time load γ 速度 x₁ constructor __proto__ toString by at slow goal title orbit dt Pi π OR NOT Period max'.split(
      ' ',
    ),
  )('%s is free', (name) => {
    const text = `${BASE.replace("y' = u^2", `y' = ${name} - 1`)}${name} = 42`
    expect(evaluateConstant(read(text).slow[0].rate, [])).toBe(41)
    expect(valueOf(`2*${name}`, `param ${name} = 4`)).toBe(8)
    expect(valueOf('f(6)', `f(${name}) = ${name} - 1`)).toBe(5)
  })

  test('names that look alike are one name', () => {
    expect(valueOf('\u03BC * e\u0301', 'param \u00B5 = 2, \u00E9 = 3')).toBe(6)
  })

  test("the model's own function comes before a built-in one of any case", () => {
    expect(valueOf('Sin(1) + sin(0) + exp(2)', 'Sin(x) = 10\nexp(x) = x')).toBe(12)
  })

  test('a parameter does not hide the function of its name', () => {
    expect(valueOf('max(max, 1)', 'param max = 4')).toBe(4)
  })

  test('an argument hides a name only in its own function', () => {
    expect(valueOf('f(10, 2)', 'g = y\nh(x) = x + y\nf(y, t) = y*t + g + h(y)')).toBe(36)
  })

  test('du/dt stays a quotient where the model defines both', () => {
    expect(valueOf('du/dt', 'param du = 6, dt = 3')).toBe(2)
  })
})

test('a long chain keeps its signs when it is cut into blocks', () => {
  const terms = Array.from({ length: 5000 }, (_, i) => (i % 3 ? i : -i))
  expect(valueOf(`1 ${terms.map((n) => (n < 0 ? `- ${-n}` : `+ ${n}`)).join(' ')}`)).toBe(
    terms.reduce((a, b) => a + b, 1),
  )
  expect(valueOf(`3${'/2*4/2'.repeat(1000)}`)).toBe(3)
})
