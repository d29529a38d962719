import { expect, test } from 'vitest'
import { abridged } from '../../../src/main/reports/pdf/abridge.ts'

function reportOf(count: number) {
  const rows = Array.from({ length: count }, (_, n) => [`point ${n}`, n === 77 ? '-5' : n === 1234 ? '9e3' : '1'])
  const columns = [{ label: 'run' }, { label: 'result', numeric: true }]
  const table = { id: 'results', title: 'Results', caption: 'All.', columns, rows }
  return {
    kind: 'sweep',
    title: '',
    subtitle: '',
    notes: '',
    sections: [{ id: 'result', title: '', blocks: [{ type: 'table', table }] }],
  }
}

test('a long table keeps its ends and its extremes, says so, and is attached whole', () => {
  const { report, attachments } = abridged(reportOf(2000))
  const { rows, caption } = report.sections[0].blocks[0].table
  expect(rows.length).toBeLessThan(60)
  expect(rows.map(([name]) => name)).toEqual(
    expect.arrayContaining(['point 0', 'point 77', 'point 1234', 'point 1999']),
  )
  expect(caption).toContain(`${rows.length} of its 2,000 rows`)
  expect(attachments.map(({ fileName }) => fileName)).toEqual(['results.csv'])
  const lines = attachments[0].text.trim().split('\r\n')
  expect([lines.length, lines[78]]).toEqual([2001, 'point 77,-5'])
})

test('a table of a few pages stays as it is', () => {
  expect(abridged(reportOf(240))).toEqual({ report: reportOf(240), attachments: [] })
})
