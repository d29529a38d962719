import { beforeEach, describe, expect, test } from 'vitest'
import { RUN_SORT_COLUMNS } from '../../../src/shared/records.ts'
import { failure, record, tempArchive, thrownBy } from './helpers.ts'

let archive, ids
const names = (query) => archive.queryRuns(query).rows.map(({ name }) => name)

beforeEach(() => {
  archive = tempArchive()
  ids = [
    { name: 'alpha', modelName: 'Buck', result: 3, parameters: { eps: 1e-3, γ: 2 }, tags: ['paper'] },
    { name: 'Beta Ω', modelName: 'Buck', result: 1, parameters: { eps: 1e-6 }, method: 'resolved' },
    { name: "50%_[x]* '; --", modelName: 'Étude', status: 'failed', tags: ['Draft', 'paper'] },
    { name: 'delta', modelName: 'Spike', result: 2, parameters: JSON.parse('{"__proto__": 7, "eps": 0.1}') },
  ].map((run) => record(archive, run))
})

describe('the run table', () => {
  const odd = "50%_[x]* '; --"

  test('pages through the runs, newest first', () => {
    expect(names()).toEqual(['delta', odd, 'Beta Ω', 'alpha'])
    expect(archive.queryRuns({ offset: 1, limit: 2 })).toMatchObject({
      total: 4,
      rows: [{ id: ids[2] }, { id: ids[1] }],
    })
    expect(archive.queryRuns({ offset: 9, models: ['Buck'] })).toEqual({ total: 2, rows: [] })
  })

  test.each([
    ['name', false, [odd, 'alpha', 'Beta Ω', 'delta']],
    ['result', false, ['Beta Ω', 'delta', 'alpha', odd]],
    ['result', true, ['alpha', 'delta', 'Beta Ω', odd]],
    ['parameter:eps', false, ['Beta Ω', 'alpha', 'delta', odd]],
    ['parameter:eps', true, ['delta', 'alpha', 'Beta Ω', odd]],
  ])('sorts by %s, descending %s, with blanks last', (key, descending, expected) => {
    expect(names({ sort: { key, descending } })).toEqual(expected)
  })

  test.each(RUN_SORT_COLUMNS)('puts every run on exactly one page when sorted by %s', (key) => {
    const pages = [0, 2].flatMap((offset) => archive.queryRuns({ sort: { key }, offset, limit: 2 }).rows)
    expect(pages.map(({ id }) => id).sort()).toEqual(ids.toSorted())
  })

  test.each([
    [{ search: 'beta ω' }, ['Beta Ω']],
    [{ search: 'éTUDE' }, [odd]],
    [{ search: 'draft' }, [odd]],
    [{ search: 'buck paper' }, ['alpha']],
    [{ search: '%' }, [odd]],
    [{ search: '[x]*' }, [odd]],
    [{ search: '?' }, []],
    [{ search: "';" }, [odd]],
    [{ models: ['Spike', 'Étude'] }, ['delta', odd]],
    [{ statuses: ['failed'] }, [odd]],
    [{ methods: ['resolved'] }, ['Beta Ω']],
    [{ tags: ['paper'], statuses: ['converged'] }, ['alpha']],
    [{ parameters: [{ name: 'eps', max: 1e-3 }] }, ['Beta Ω', 'alpha']],
    [{ parameters: [{ name: 'eps', min: 1e-3 }, { name: 'γ' }] }, ['alpha']],
    [{ parameters: [{ name: '__proto__', min: 7, max: 7 }] }, ['delta']],
  ])('filters by %j', (filter, expected) => {
    expect(names(filter)).toEqual(expected)
    expect(names({ ...filter, limit: 9 })).toEqual(expected)
    expect(archive.queryRuns({ ...filter, limit: 0 }).total).toBe(expected.length)
  })

  test('finds a run by the start of its id', () => expect(names({ search: ids[0].slice(0, 8) })).toEqual(['alpha']))

  test.each([
    { sort: { key: 'id; DROP TABLE runs' } },
    { sort: { key: 'constructor' } },
    { limit: -1 },
    { offset: 0.5 },
  ])('refuses %j', (query) => expect(thrownBy(() => names(query))).toMatchObject(failure('invalid')))

  test('offers the models, tags and parameters of the runs outside the bin', () => {
    archive.deleteRuns([ids[2]])
    const parameters = ['__proto__', 'eps', 'γ']
    expect(archive.facets()).toEqual({
      models: ['Buck', 'Spike'],
      tags: ['paper'],
      parameters,
      goals: [],
      runs: 3,
      binned: 1,
    })
  })
})

describe('ids', () => {
  test('may be shortened while they stay unique', () => {
    const [first] = ['1', '2'].map((digit) => record(archive, { id: `abcdef0${digit}-0000-4000-8000-000000000000` }))
    expect(archive.resolve('ABCDEF01')).toEqual({ kind: 'run', id: first })
    expect(thrownBy(() => archive.getRun('abcdef0'))).toMatchObject(failure('ambiguous', first))
  })

  test.each(['', '%', '*', 'zz'])('"%s" finds nothing', (id) => {
    expect(thrownBy(() => archive.getRun(id))).toMatchObject(failure('not-found'))
  })
})

describe('editing', () => {
  test('changes only what is given', () => {
    archive.editRuns([ids[0], ids[2]], { starred: true, addTags: [' new ', ''], removeTags: ['paper'] })
    archive.editRuns([ids[0]], { name: 'renamed', notes: 'Needle', referenceId: ids[1].slice(0, 8) })
    expect(archive.getRun(ids[0])).toMatchObject({ name: 'renamed', starred: true, tags: ['new'], referenceId: ids[1] })
    expect(archive.getRun(ids[2]).tags).toEqual(['Draft', 'new'])
    expect(names({ search: 'needle', starred: true })).toEqual(['renamed'])
  })

  test('is all or nothing', () => {
    expect(thrownBy(() => archive.editRuns([ids[0], 'zz'], { name: 'x' }))).toMatchObject(failure('not-found'))
    expect(thrownBy(() => archive.editRuns([ids[0]], { name: ' ' }))).toMatchObject(failure('invalid'))
    expect(archive.getRun(ids[0]).name).toBe('alpha')
  })

  test('keeps settings as JSON until they are set to null', () => {
    archive.setSetting('draft', { text: 'a\0b', columns: [1] })
    expect(tempArchive(archive.path).getSetting('draft')).toEqual({ text: 'a\0b', columns: [1] })
    archive.setSetting('draft', null)
    expect(archive.getSetting('draft')).toBeNull()
  })
})

describe('the bin', () => {
  test('gives a run back as it was', () => {
    const before = archive.getRun(ids[0])
    archive.deleteRuns([ids[0]])
    expect(names()).not.toContain('alpha')
    expect(archive.queryRuns({ bin: true })).toMatchObject({ total: 1, rows: [{ name: 'alpha' }] })
    archive.restoreRuns([ids[0]])
    expect(archive.getRun(ids[0])).toEqual(before)
  })

  test('when emptied, takes only what is in it out of comparisons and references', () => {
    const comparison = archive.saveComparison({ name: 'pair', runIds: [ids[1], ids[0]] })
    archive.editRuns([ids[1]], { referenceId: ids[0] })
    archive.deleteRuns([ids[0], ids[3]])
    expect(archive.emptyBin([ids[0], ids[1]])).toBe(1)
    expect(archive.getComparison(comparison.id).runIds).toEqual([ids[1]])
    expect(archive.getRun(ids[1])).toMatchObject({ referenceId: null, modelText: 'text' })
    expect(archive.emptyBin()).toBe(1)
    expect(archive.facets()).toMatchObject({ runs: 2, binned: 0 })
  })
})

test('a comparison can be saved, changed and deleted, and leaves its runs', () => {
  const { id } = archive.saveComparison({ name: 'first', notes: 'why', runIds: [ids[2], ids[0]] })
  archive.saveComparison({ id, name: 'second', runIds: [ids[3], ids[0]] })
  expect(archive.listComparisons()).toMatchObject([{ id, name: 'second', notes: 'why', runIds: [ids[3], ids[0]] }])
  archive.deleteComparison(id)
  expect(archive.listComparisons()).toEqual([])
  expect(archive.facets().runs).toBe(4)
})
