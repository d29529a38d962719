import { expect, test } from 'vitest'
import { toCsv } from '../../src/shared/csv.ts'

test('numbers keep every digit and their sign, and what is missing is empty', () => {
  expect(toCsv({ columns: ['a', 'b', 'c', 'd'], rows: [[-(0.1 + 0.2), 1e-300, null, NaN]] })).toBe(
    'a,b,c,d\r\n-0.30000000000000004,1e-300,,\r\n',
  )
})

test.each(['=1+1', '+1', '-x', '@SUM(A1)', ' =1'])('a spreadsheet will not run %j', (text) => {
  expect(toCsv({ columns: [text], rows: [[text]] })).toBe(`'${text}\r\n'${text}\r\n`)
})

test('commas, quotes and line breaks stay in their cell', () => {
  expect(toCsv({ columns: ['a', 'b'], rows: [['x, "y"', 'one\ntwo']] })).toBe('a,b\r\n"x, ""y""","one\ntwo"\r\n')
})

test('a file with letters beyond ASCII tells Excel that it is UTF-8', () => {
  expect(toCsv({ columns: ['γ'], rows: [] })).toBe('\uFEFFγ\r\n')
})
