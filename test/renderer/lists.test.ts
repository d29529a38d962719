import { expect, test } from 'vitest'
import { parseAxis } from '../../src/main/jobs/axis.ts'
import { numberProblem } from '../../src/renderer/lib/fields.ts'
import { readAxis } from '../../src/renderer/lib/sweep-form.ts'

const read = (list) => readAxis({ spacing: 'list', list })

test.each(['1,000 2,500', '1,500; 2,500', '1,500, 2,700', '0,5 1,25', '1,000'])('"%s" is not split', (list) => {
  expect(read(list).problem).toContain('Write 1000 for 1,000')
})

test.each(['1,20,0.005', '1, 20, 0.005', '1 20 5e-3', ' 1; 20;0.005 '])('"%s" has three values', (list) => {
  expect(read(list)).toEqual({ values: '1,20,0.005', count: 3 })
})

test('neither the command line nor a single field takes a thousand for one', () => {
  expect(() => parseAxis('parameter', 'a=1,000,2,500')).toThrow('Write 1000 for 1,000')
  expect(numberProblem('1,000')).not.toContain('1.000')
})
