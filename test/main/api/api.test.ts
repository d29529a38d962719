import { join } from 'node:path'
import Sqlite from 'better-sqlite3'
import { hc } from 'hono/client'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { openBackend } from '../../../src/main/api/backend.ts'
import type { Api } from '../../../src/main/api/index.ts'
import { slowFigure } from '../../../src/shared/figures/solution.ts'
import { exactResult, listen, MODEL, scratchFolders, SLOW } from '../doors.ts'

const folder = scratchFolders()

function connect() {
  const backend = openBackend(join(folder(), 'archive.sqlite'), 'browser')
  const fetch = async (input, init) => backend.fetch(new Request(new URL(input, 'http://app'), init))
  return { backend, fetch, api: hc<Api>('/', { fetch }).api }
}

async function ok(pending) {
  const response = await pending
  expect(response.status, response.ok ? '' : await response.text()).toBe(200)
  return response.json()
}

let backend, fetch, api, events

beforeAll(async () => {
  ;({ backend, fetch, api } = connect())
  events = listen(await api.events.$get())
})

afterAll(async () => {
  await events.close()
  await backend.close()
})

async function finished(id) {
  while ((await events.next('finished')).runId !== id);
  return ok(api.runs[':id'].$get({ param: { id } }))
}

async function solve(request = {}) {
  return finished((await ok(api.runs.$post({ json: { modelText: MODEL, ...request } }))).id)
}

async function studyEnded(id) {
  for (;;) {
    const { study } = await events.next('study')
    if (study.id === id && study.state !== 'running') return study
  }
}

const query = async (json) => (await ok(api.runs.query.$post({ json }))).rows

describe('runs', () => {
  test('a run announces its levels, which can be fetched at once', async () => {
    const { id } = await ok(api.runs.$post({ json: { modelText: MODEL, options: { rtol: 1e-7 } } }))
    expect(await events.next('level')).toMatchObject({ runId: id, index: 0 })
    const detail = await ok(api.runs[':id'].levels[':level'].$get({ param: { id, level: '0' } }))
    expect(detail.path.at(-1).time).toBe(1e5)
    const run = await finished(id)
    expect(run).toMatchObject({ status: 'converged', name: 'Filtered sine', modelText: MODEL })
    expect(Math.abs(run.result - exactResult())).toBeLessThanOrEqual(run.errorBar)
  })

  test('`constructor` and `__proto__` are ordinary parameters', async () => {
    const modelText = MODEL.replace('gain = 2', 'constructor = 1, __proto__ = 1, gain = constructor * __proto__')
    const run = await solve({ modelText, options: { set: JSON.parse('{"constructor": 2, "__proto__": 3}') } })
    expect(run.parameters.gain).toBe(6)
  })

  test('a run can be cancelled', async () => {
    const { id } = await ok(api.runs.$post({ json: { modelText: MODEL, options: SLOW } }))
    expect((await ok(api.queue.$get())).runs).toMatchObject([{ id }])
    expect(backend.busy()).toBe(true)
    expect(await ok(api.runs[':id'].cancel.$post({ param: { id } }))).toEqual({ cancelled: true })
    expect((await finished(id)).status).toBe('cancelled')
  })

  test('a run is edited, found, repeated, binned, restored and purged', async () => {
    const { id, result } = await solve({ tags: ['life'] })
    const json = { ids: [id] }
    await ok(api.runs.$patch({ json: { ...json, edit: { name: 'Renamed', starred: true } } }))
    expect(await query({ starred: true, search: 'renamed', sort: { key: 'parameter:gain' } })).toMatchObject([{ id }])
    expect((await ok(api.runs.facets.$get())).tags).toContain('life')

    const again = await finished((await ok(api.runs[':id'].rerun.$post({ param: { id } }))).id)
    expect(again).toMatchObject({ rerunOf: id, result })

    const tagged = () => ok(api.runs.ids.$post({ json: { tags: ['life'] } }))
    await ok(api.runs.bin.$post({ json }))
    expect(await tagged()).toEqual([again.id])
    await ok(api.runs.restore.$post({ json }))
    expect(await tagged()).toEqual([again.id, id])
    await ok(api.runs.bin.$post({ json }))
    expect(await ok(api.runs.purge.$post({ json }))).toEqual({ runs: 1 })
  })

  test('a comparison is saved and deleted', async () => {
    const runIds = [(await solve()).id, (await solve()).id]
    const param = { id: (await ok(api.comparisons.$post({ json: { name: 'Pair', runIds } }))).id }
    expect(await ok(api.comparisons[':id'].$get({ param }))).toMatchObject({ name: 'Pair', runIds })
    await ok(api.comparisons[':id'].$delete({ param }))
    expect(await ok(api.comparisons.$get())).toEqual([])
  })
})

test('a locked archive holds up only what writes to it, and that goes on once it is free', async () => {
  const running = await ok(api.runs.$post({ json: { modelText: MODEL, options: SLOW } }))
  const other = new Sqlite((await ok(api.about.$get())).archive)
  other.exec('BEGIN IMMEDIATE')
  await ok(api.runs[':id'].cancel.$post({ param: running }))
  await ok(api.check.$post({ json: { modelText: MODEL } }))
  const axes = [{ kind: 'parameter', text: 'gain=4,5' }]
  const sweep = ok(api.studies.$post({ json: { modelText: MODEL, name: 'Patient', axes } }))
  expect((await ok(api.queue.$get())).runs).toMatchObject([running])
  expect(await ok(api.studies.$get())).toEqual([])
  other.close()

  const param = await sweep
  expect(await studyEnded(param.id)).toMatchObject({ state: 'finished', done: 2, failed: 0 })
  await expect.poll(async () => (await query({ search: running.id }))[0].status, { timeout: 30_000 }).toBe('cancelled')
  await ok(api.studies[':id'].$delete({ param }))
  await ok(api.runs.purge.$post({ json: {} }))
})

test('a model is checked without being stored', async () => {
  const before = await query({})
  const report = await ok(api.check.$post({ json: { modelText: MODEL, overrides: { set: { gain: 3 } } } }))
  expect(report).toMatchObject({ status: 'ok', parameters: { gain: 3 } })
  expect(report.multipliers[0].modulus).toBeCloseTo(Math.exp(-1), 3)
  expect(await query({})).toEqual(before)
})

test('a sweep is run, resumed, binned and restored', async () => {
  const json = { modelText: MODEL, name: 'Gains', axes: [{ kind: 'parameter', text: 'gain=1:3:3' }] }
  const param = await ok(api.studies.$post({ json }))
  await studyEnded(param.id)
  const { points } = await ok(api.studies[':id'].$get({ param }))
  expect(points.map(({ run }) => run.result)).toEqual([1, 2, 3].map((gain) => expect.closeTo(exactResult(gain), 6)))

  await ok(api.studies[':id'].$patch({ param, json: { name: 'Renamed' } }))
  expect(await ok(api.studies[':id'].resume.$post({ param }))).toEqual(param)
  expect(await studyEnded(param.id)).toMatchObject({ reused: 3 })

  await ok(api.studies[':id'].$delete({ param }))
  expect(await ok(api.studies.bin.$get())).toMatchObject([param])
  await ok(api.studies[':id'].restore.$post({ param }))
  expect(await ok(api.studies.$get())).toMatchObject([{ ...param, name: 'Renamed' }])
})

describe('files', () => {
  test('a report and a figure come as downloads', async () => {
    const run = await solve()
    const report = await api.report.$post({ json: { ids: [run.id], format: 'csv', title: 'a"\r\nγ' } })
    expect(report.headers.get('content-disposition')).toMatch(/^attachment; filename\*=UTF-8''[\w%.-]+\.csv$/)
    expect(await report.text()).toContain(String(run.result))

    const detail = await ok(api.runs[':id'].levels[':level'].$get({ param: { id: run.id, level: '0' } }))
    const figure = await api.figure.$post({ json: { figure: slowFigure(run, detail), format: 'svg' } })
    expect(await figure.text()).toContain('<svg')
  })

  test('an export is imported by another archive, and a foreign file is refused by name', async () => {
    const { id, levels } = await solve()
    const body = await (await api.export.$post({ json: { ids: [id] } })).arrayBuffer()
    const other = connect()
    const upload = (name, body) => other.api.import.$post({ query: { name } }, { init: { body } })
    expect(await ok(upload('runs.twoscale', body))).toMatchObject({ runs: 1 })
    expect((await ok(other.api.runs[':id'].$get({ param: { id } }))).levels).toEqual(levels)
    const refused = await upload('letter.txt', 'Dear colleague')
    expect([refused.status, (await refused.json()).error]).toEqual([422, expect.stringContaining('letter.txt')])
    await other.backend.close()
  })
})

describe('a bad request stores nothing and is told why', () => {
  const run = (extra) => JSON.stringify({ modelText: MODEL, ...extra })
  test.each([
    ['/api/runs', '{', 400, 'Malformed JSON'],
    ['/api/runs', 'null', 400, 'body'],
    ['/api/runs', run({ modelText: 7 }), 400, 'modelText'],
    ['/api/runs', run({ options: { rtoll: 1 } }), 400, 'options.rtoll'],
    ['/api/runs', run({ options: { rtol: -1 } }), 400, 'rtol'],
    ['/api/runs', run({ options: { set: { gain: '3' } } }), 400, 'options.set'],
    ['/api/runs', run({ modelText: MODEL.replace('* gain', '* gian') }), 400, 'gian'],
    ['/api/runs', run({ modelText: '#'.repeat(9 * 2 ** 20) }), 413, '8 MB'],
    ['/api/runs/query', '{"sort":{"key":"name; DROP TABLE runs"}}', 400, 'sort.key'],
    ['/api/runs/query', '{"limit":-1}', 400, 'limit'],
    ['/api/runs/purge', '{"id":["a"]}', 400, 'id'],
    ['/api/runs/zzz/rerun', '', 404, 'zzz'],
    ['/api/studies', run({ axes: [{ kind: 'parameter', text: 'gain=1:2' }] }), 400, 'gain'],
    ['/api/figure', '{"figure":{},"format":"svg"}', 400, 'figure'],
    ['/api/nothing', '{}', 404, 'nothing at this address'],
  ])('case %#, at %s', async (path, body, status, words) => {
    const before = await query({})
    const response = await fetch(path, { method: 'POST', body, headers: { 'content-type': 'application/json' } })
    expect([response.status, (await response.json()).error]).toEqual([status, expect.stringContaining(words)])
    expect(await query({})).toEqual(before)
  })

  test('a body that is not JSON is not taken for an empty one', async () => {
    expect((await fetch('/api/runs/purge', { method: 'POST', body: '{"ids":[]}' })).status).toBe(415)
  })
})
