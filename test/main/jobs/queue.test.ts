import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { openArchive } from '../../../src/main/archive/index.ts'
import { createJobs } from '../../../src/main/jobs/index.ts'
import { parseAxis, planOfStudy, planSweep } from '../../../src/main/jobs/sweep.ts'
import { rerunRequest } from '../../../src/shared/records.ts'
import { solve } from '../../../src/solver/index.ts'
import { contentsOf } from '../archive/contents.ts'
import { tempArchive } from '../archive/helpers.ts'
import { blowUp, endless, quick, resonance, wrongPeriod } from './models.ts'

// One queue with one worker serves most tests, as starting a worker from source takes a second.
let folder, archive, jobs
let events = []

beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'twoscale-test-'))
  archive = openArchive(join(folder, 'archive.sqlite'))
  jobs = createJobs(archive, { threads: 1 })
  jobs.subscribe((event) => events.push(event))
})

afterEach(() => {
  events = []
  archive.connection.db.pragma('max_page_count = 1000000000')
})

afterAll(async () => {
  await jobs.close()
  archive.close()
  rmSync(folder, { recursive: true })
})

const finished = async (request) => (await jobs.submit(request)).done
const nextEvent = (matches, queue = jobs) =>
  new Promise((resolve) => {
    const stop = queue.subscribe((event) => matches(event) && resolve((stop(), event)))
  })

function otherQueue(other = tempArchive(), options = {}) {
  const queue = createJobs(other, { threads: 1, ...options })
  onTestFinished(() => queue.close())
  return { archive: other, jobs: queue }
}

describe('a run', () => {
  test.each([
    ['adaptive', resonance, { rtol: 1e-6, set: { damping: 0.7 }, sensitivities: true }],
    ['resolved', resonance, { method: 'resolved', set: { eps: 0.01 } }],
    ['failed', blowUp, { method: 'adaptive' }],
  ])('that is %s is stored, and exported, exactly as the solver gave it', async (_, modelText, options) => {
    const details = []
    let partial = { steps: [], path: [], orbits: [] }
    let envelope = null
    const kept = (detail) => {
      envelope = detail.envelope ?? null
      return envelope ? { steps: detail.steps, path: detail.path, orbits: [] } : detail
    }
    const hooks = {
      onLevel: (_, detail) => details.push(kept(detail)),
      onPartial: (detail) => (partial = kept(detail)),
    }
    const { id: _id, name: _name, seconds: _seconds, ...direct } = solve(modelText, options, hooks)
    const { run, storeError } = await finished({ modelText, options })
    const copy = tempArchive()
    await copy.importBytes(await archive.exportBytes([run.id]), 'export')
    const [stored] = contentsOf(copy).runs
    expect(storeError).toBeNull()
    expect(stored).toEqual({
      ...stored,
      ...JSON.parse(JSON.stringify({ ...direct, details, partial, modelText, options })),
    })
    expect(copy.getEnvelope(run.id)).toBe(envelope && JSON.stringify(envelope))
    expect(stored.hasPartial).toBe(direct.status === 'failed')
  })

  test('is refused by an import if its envelope has a gap', async () => {
    const copy = tempArchive()
    await copy.importBytes(await archive.exportBytes([(await finished({ modelText: resonance })).run.id]), 'export')
    copy.connection.run("UPDATE envelopes SET envelope = json_remove(envelope, '$.links[1]')")
    await expect(tempArchive().importBytes(await copy.exportBytes('all'), 'export')).rejects.toThrow(
      /envelope has a bad links/,
    )
  })

  test('announces its life in order, and can be run again', async () => {
    const { run } = await finished({ ...quick, tags: ['t'] })
    const types = events.filter(({ runId, type }) => runId === run.id && type !== 'progress').map(({ type }) => type)
    expect(types).toEqual(['queued', 'started', 'level', 'level', 'level', 'finished'])
    const again = (await finished(rerunRequest(archive.getRun(run.id)))).run
    expect(again).toMatchObject({ rerunOf: run.id, name: run.name, result: run.result, tags: ['t'] })
  })

  test('of a bad model stores nothing', async () => {
    const before = archive.facets()
    await expect(jobs.submit({ modelText: 'y = ' })).rejects.toMatchObject({ name: 'RequestError' })
    const outcome = await finished({ modelText: wrongPeriod, options: { method: 'adaptive' } }).catch(
      ({ diagnostics }) => ({
        run: { id: null, diagnostics },
      }),
    )
    expect(outcome.run).toMatchObject({ id: null, diagnostics: [{ code: 'not-periodic' }] })
    expect(archive.facets()).toEqual(before)
  })

  test('has its levels stored as they come, holds up no preview, and keeps them when cancelled', async () => {
    const secondLevel = nextEvent(({ type, index }) => type === 'level' && index === 1)
    const [running, waiting] = [await jobs.submit(endless), await jobs.submit(quick)]
    await secondLevel
    expect(tempArchive(archive.path).getDetail(running.id, 1).steps.length).toBeGreaterThan(0)
    expect(jobs.state().runs.map(({ status }) => status)).toEqual(['running', 'queued'])
    expect(await jobs.preview(resonance)).toMatchObject({ status: 'ok' })
    expect([jobs.cancel(waiting.id), jobs.cancel(running.id)]).toEqual([true, true])
    expect((await waiting.done).run).toMatchObject({ id: waiting.id, status: 'cancelled', levels: [] })
    const { run } = await running.done
    expect(run.status).toBe('cancelled')
    expect(archive.getRun(run.id).levels.length).toBeGreaterThan(1)
    expect([jobs.cancel(run.id), jobs.busy()]).toEqual([false, false])
  })

  test('shows in the queue of another process, which can cancel it', async () => {
    const { id, done } = await jobs.submit(endless)
    const other = otherQueue(tempArchive(archive.path)).jobs
    expect(other.state().runs).toMatchObject([{ id, own: false }])
    other.cancel(id)
    expect((await done).run.status).toBe('cancelled')
  })

  test('is cancelled when another process moves it to the bin', async () => {
    const { id, done } = await jobs.submit(endless)
    tempArchive(archive.path).deleteRuns([id])
    expect((await done).run.status).toBe('cancelled')
  })

  test('is still given when the disk is full', async () => {
    archive.connection.db.exec('VACUUM; PRAGMA max_page_count = 1')
    const { run, storeError } = await finished(quick)
    expect(run).toMatchObject({ id: null, status: 'completed', result: solve(resonance, quick.options).result })
    expect(storeError).toMatch(/disk is full/)
    expect(archive.runIds({ statuses: ['queued', 'running'] })).toEqual([])
  })

  test('is stored whole if the disk has room again by its end', async () => {
    archive.connection.db.exec('VACUUM; PRAGMA max_page_count = 1')
    const thirdLevel = nextEvent(({ type, index }) => type === 'level' && index === 2)
    const { id, done } = await jobs.submit(endless)
    await thirdLevel
    archive.connection.db.pragma('max_page_count = 1000000000')
    jobs.cancel(id)
    expect((await done).storeError).toBeNull()
    expect(archive.getDetail(id, 2).path.length).toBeGreaterThan(0)
  })
})

test('without blocking, a run and a sweep that meet a lock on their way are stored whole once it is gone', async () => {
  const path = tempArchive().path
  const patient = openArchive(path, { blocking: false })
  onTestFinished(() => patient.close())
  const queue = otherQueue(patient).jobs
  const run = await queue.submit(quick)
  const study = queue.startStudy(planSweep({ ...quick, axes: [parseAxis('parameter', 'damping=0.5,0.6')] }))
  const { db } = tempArchive(path).connection
  db.exec('BEGIN IMMEDIATE')
  await vi.waitUntil(() => queue.state().runs[0]?.levelCount === 3, 60_000)
  // A timer that still fires, and long enough for the run's end and for the sweep to meet the lock.
  await new Promise((resolve) => setTimeout(resolve, 300))
  db.exec('ROLLBACK')
  expect(await run.done).toMatchObject({ storeError: null, run: { id: run.id, status: 'completed' } })
  expect(patient.getDetail(run.id, 2).steps.length).toBeGreaterThan(0)
  expect((await study.done).runs.map(({ run }) => run.study.point)).toEqual([0, 1])
})

test('a preview that is given up rejects', async () => {
  const controller = new AbortController()
  const preview = jobs.preview(resonance, {}, controller.signal)
  controller.abort()
  await expect(preview).rejects.toMatchObject({ name: 'AbortError' })
})

describe('a sweep', () => {
  const plan = (name, ...axes) => planSweep({ ...quick, name, axes: axes.map((text) => parseAxis('parameter', text)) })
  const computed = ({ points }) =>
    points.map(({ label, run }) => [label, run.name, run.status, run.result, run.errorBar])

  test('goes on past a failure, which keeps its cause', async () => {
    const { id, done } = jobs.startStudy(plan('mixed', 'eps=-1,1e-6', 'damping=-1,0.6'))
    expect((await done).progress).toMatchObject({ total: 4, done: 4, failed: 3, state: 'finished' })
    const { counts, points } = archive.getStudy(id)
    expect(counts).toEqual({ points: 4, succeeded: 1, failed: 3, active: 0, missing: 0 })
    expect(points[0].run).toMatchObject({ name: 'mixed: eps=-1, damping=-1', parameters: { eps: -1, damping: -1 } })
    expect(points[0].run.diagnostics[0].message).toMatch(/horizon/)
    expect(points[2].run.diagnostics[0].code).toBe('unstable-orbit')
    expect(await tempArchive().importBytes(await archive.exportBytes([id]), 'export')).toMatchObject({ runs: 4 })
  })

  test('that was cut short runs only what is missing, also after a renaming', async () => {
    const { id, done } = jobs.startStudy(plan('resumed', 'damping=0.5:1:6'))
    await nextEvent(({ type, study }) => type === 'study' && study.done === 2)
    jobs.cancel(id)
    const first = await done
    const kept = first.runs.map(({ run }) => run).filter(({ status }) => status === 'completed')
    expect(first.progress.state).toBe('cancelled')
    archive.editStudy(id, { name: 'renamed' })
    const second = await jobs.startStudy(planOfStudy(archive.getStudy(id))).done
    expect(second.progress).toMatchObject({ id, done: 6, reused: kept.length, failed: 0 })
    expect(second.runs.slice(0, kept.length).map(({ run }) => run)).toEqual(kept)
    expect(archive.runIds({ studyId: id })).toHaveLength(6)
    expect((await jobs.startStudy(plan('resumed', 'damping=0.5:1:6')).done).progress.reused).toBe(6)
  })

  test('in two shards, merged, equals the same sweep run whole', async () => {
    const sweep = plan('sharded', 'damping=0.5:1:3', 'eps=1e-6:1e-4:3:log')
    const [other, merged] = [otherQueue(), tempArchive()]
    const { id, done } = jobs.startStudy(sweep, { shard: { index: 0, count: 2 } })
    const shards = await Promise.all([done, other.jobs.startStudy(sweep, { shard: { index: 1, count: 2 } }).done])
    expect(shards.map(({ runs }) => runs.length)).toEqual([5, 4])
    await merged.importBytes(await archive.exportBytes([id]), 'shard 0')
    await merged.importFiles([other.archive.path])
    archive.deleteStudy(id)
    archive.emptyBin()
    expect((await jobs.startStudy(sweep).done).progress.reused).toBe(0)
    expect(merged.listStudies()).toHaveLength(1)
    expect(computed(merged.getStudy(id))).toEqual(computed(archive.getStudy(id)))
  })

  test('is shared by two processes that run it at once', async () => {
    const sweep = plan('shared', 'damping=0.5:1:8')
    const queues = [otherQueue(tempArchive(archive.path)).jobs, jobs]
    const [a, b] = await Promise.all(queues.map((queue) => queue.startStudy(sweep).done))
    expect(a.runs).toEqual(b.runs)
    expect(a.progress.reused + b.progress.reused).toBe(8)
    expect(archive.runIds({ studyId: a.progress.id, statuses: ['completed'] })).toHaveLength(8)
  })

  test.each([
    ['cancels', (other, id) => other.jobs.cancel(id)],
    ['bins', (other, id) => other.archive.deleteStudy(id)],
  ])('shows as a whole in another process, and stops as a whole when that %s it', async (name, stop) => {
    const { id, done } = jobs.startStudy(
      planSweep({ ...endless, name, axes: [parseAxis('parameter', 'damping=1:2:9')] }),
    )
    const other = otherQueue(tempArchive(archive.path))
    expect(other.jobs.state().studies).toMatchObject([{ id, name, total: 9, done: 0, state: 'running' }])
    stop(other, id)
    expect(await done).toMatchObject({ progress: { state: 'cancelled' }, runs: [{ run: { status: 'cancelled' } }] })
  })

  test('that is started anew leaves the same one in the bin there, with its name, notes and runs', async () => {
    const sweep = plan('again', 'damping=0.5,0.6')
    const { progress, runs } = await jobs.startStudy(sweep).done
    archive.editStudy(progress.id, { name: 'a mistake', notes: 'wrong units' })
    archive.deleteStudy(progress.id)
    expect((await jobs.startStudy(sweep).done).progress).toMatchObject({ state: 'finished', done: 2, reused: 0 })
    expect(archive.getStudy(progress.id)).toMatchObject({ name: 'again', notes: '', deletedAt: null })

    const { id } = archive.listStudies({ bin: true }).find(({ name }) => name === 'a mistake')
    expect(archive.dependents().studies).toContain('a mistake')
    archive.restoreStudy(id)
    expect(archive.getStudy(id)).toMatchObject({
      notes: 'wrong units',
      points: runs.map(({ run }) => ({ run: { id: run.id } })),
    })
  })

  test('lets a single run go ahead of its waiting points', async () => {
    const study = jobs.startStudy(plan('patient', 'damping=0.5:1:5'))
    const { run } = await finished(quick)
    await study.done
    expect(events.filter(({ type }) => type === 'finished').findIndex(({ runId }) => runId === run.id)).toBe(1)
  })

  test('goes to the bin and back with its runs, less those that were there before', async () => {
    const { id, done } = jobs.startStudy(plan('binned', 'damping=0.5,0.6'))
    const [earlier, later] = (await done).runs.map(({ run }) => run.id)
    archive.deleteRuns([earlier])
    await vi.waitUntil(() => new Date().toISOString() > archive.getRun(earlier).deletedAt)
    archive.deleteStudy(id)
    expect(archive.listStudies({ bin: true })[0]).toMatchObject({ id, counts: { succeeded: 1, missing: 1 } })
    expect(archive.runIds({ studyId: id })).toEqual([])
    archive.restoreStudy(id)
    expect(archive.runIds({ studyId: id })).toEqual([later])
  })
})

test('a worker that runs out of memory fails its run, and the next run gets a new one', async () => {
  const small = otherQueue(tempArchive(), { memoryLimit: 24 }).jobs
  const greedy = { modelText: resonance, options: { method: 'uniform', levels: 1, macroStep: 15, microStep: 0.02 } }
  const [first, second] = [await small.submit(greedy), await small.submit(quick)]
  const diagnostics = [{ code: 'limit-reached', message: expect.stringContaining('out of memory') }]
  expect((await first.done).run).toMatchObject({ id: first.id, status: 'failed', diagnostics })
  expect((await second.done).run.status).toBe('completed')
})
