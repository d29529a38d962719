import { randomUUID } from 'node:crypto'
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { gunzipSync, gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { ArchiveError } from '../../../src/main/archive/index.ts'
import { ensureStudy } from '../../../src/main/archive/studies.ts'
import { writeWhole } from '../../../src/main/archive/whole-file.ts'
import { anyEdit, anyRun } from './arbitraries.ts'
import { contentsOf } from './contents.ts'
import { failure, filesIn, queue, record, runSql, tempArchive, tempFolder, tempPath } from './helpers.ts'

const NOTHING = { runs: [], studies: [], comparisons: [] }
const FUZZ_CASES = Number(process.env.FUZZ_CASES ?? 60)

function addStudy({ connection }, values) {
  const id = randomUUID()
  const points = values.map((value) => ({ label: `a=${value}`, values: [value] }))
  const shared = { modelName: 'model', modelText: 'shared text', options: { rtol: 1e-3 } }
  const study = { kind: 'sweep', name: 'study', axes: [{ kind: 'parameter', name: 'a', values }], shared, points }
  connection.write(() => ensureStudy(connection, id, study))
  return id
}

/** A closed archive with something in every table. */
function sample() {
  const archive = tempArchive()
  const id = addStudy(archive, [0, 1, 2, 3, 4, 5])
  const runs = fc.sample(anyRun, { seed: 5, numRuns: 6 })
  const runIds = runs.map((run, point) => record(archive, { ...run, study: { id, point } }))
  archive.saveComparison({ name: 'all', runIds })
  const contents = contentsOf(archive)
  archive.close()
  return { path: archive.path, contents }
}

test('any run comes back from the archive, and from an export of it, as it went in', async () => {
  const property = fc.asyncProperty(
    fc.array(fc.tuple(anyRun, anyEdit), { minLength: 1, maxLength: 6 }),
    async (runs) => {
      const [source, target] = [tempArchive(), tempArchive()]
      const study = addStudy(source, [...runs.keys()])
      const runIds = runs.map(([run, { binned, inStudy, ...edit }], point) => {
        const id = record(source, { ...run, study: inStudy ? { id: study, point } : null })
        source.editRuns([id], edit)
        if (binned) source.deleteRuns([id])
        const stored = contentsOf(source).runs.find((other) => other.id === id)
        expect(stored).toEqual({ ...stored, ...run, ...edit })
        return id
      })
      source.saveComparison({ name: 'reversed', runIds: runIds.toReversed() })
      const bytes = await source.exportBytes('all')
      expect(await target.importBytes(bytes, 'x')).toMatchObject({ runs: runs.length, studies: 1, comparisons: 1 })
      const again = await target.importBytes(bytes, 'x')
      const binned = runs.filter(([, edit]) => edit.binned).length
      expect(again).toEqual({ runs: 0, studies: 0, comparisons: 0, updated: 0, skipped: runs.length, binned })
      expect(contentsOf(target)).toEqual(contentsOf(source))
    },
  )
  await fc.assert(property, { seed: 2026, numRuns: 20 })
})

describe('export', () => {
  test('takes the runs of a study or comparison, and the plan of the study of a run', async () => {
    const source = tempArchive()
    const id = addStudy(source, [1, 2])
    const [first, second] = [0, 1].map((point) => record(source, { study: { id, point } }))
    const comparison = source.saveComparison({ name: 'c', runIds: [second, record(source)] })
    const exported = (id) => source.exportFile([id.slice(0, 13)], tempPath())
    expect(await exported(id)).toEqual({ runs: 2, studies: 1, comparisons: 0 })
    expect(await exported(first)).toEqual({ runs: 1, studies: 1, comparisons: 0 })
    expect(await exported(comparison.id)).toEqual({ runs: 2, studies: 1, comparisons: 1 })
  })

  test('never overwrites the archive, and leaves no file when it is refused', async () => {
    const source = tempArchive()
    const id = record(source)
    const folder = tempFolder()
    await expect(source.exportFile([id], source.path)).rejects.toMatchObject(failure('invalid'))
    await expect(source.exportFile(['zz'], join(folder, 'x'))).rejects.toMatchObject(failure('not-found'))
    await expect(source.exportFile([id], join(folder, 'no', 'x'))).rejects.toMatchObject(failure('not-found', folder))
    expect(readdirSync(folder)).toEqual([])
  })

  test('keeps the earlier file when the disk fills half-way', async () => {
    const path = tempPath('report')
    writeFileSync(path, 'earlier')
    async function* filling() {
      yield new Uint8Array(1000)
      throw Object.assign(new Error(), { code: 'ENOSPC' })
    }
    await expect(writeWhole(path, filling())).rejects.toMatchObject(failure('disk-full', path))
    expect(filesIn(dirname(path))).toEqual({ report: btoa('earlier') })
  })
})

describe('import', () => {
  test('takes an archive file, and leaves it as it is', async () => {
    const { path, contents } = sample()
    const before = filesIn(dirname(path))
    const target = tempArchive()
    await target.importFiles([path, path, target.path])
    expect(contentsOf(target)).toEqual(contents)
    expect(filesIn(dirname(path))).toEqual(before)
  })

  test('takes a run under way as interrupted, and later its end, keeping local edits', async () => {
    const [source, target] = [tempArchive(), tempArchive()]
    const id = queue(source, { tags: ['theirs'] })
    await target.importFiles([source.path])
    expect(target.getRun(id).status).toBe('interrupted')
    target.editRuns([id], { name: 'mine', tags: ['mine'] })
    source.close()
    record(tempArchive(source.path), { id, result: 2 })
    expect(await target.importFiles([source.path])).toMatchObject({ runs: 0, updated: 1 })
    expect(target.getRun(id)).toMatchObject({ status: 'converged', result: 2, name: 'mine', tags: ['mine'] })
  })

  test("ignores a file's own views, triggers and tables", async () => {
    const { path, contents } = sample()
    runSql(
      path,
      `CREATE TABLE mine (x); CREATE VIEW "a""b" AS SELECT 1; CREATE INDEX by_notes ON runs (notes);
       CREATE VIEW pragma_user_version AS SELECT 99 AS user_version;
       CREATE TRIGGER t AFTER INSERT ON runs BEGIN DELETE FROM tags; END`,
    )
    const [other, target] = [tempArchive(), tempArchive()]
    const extra = record(other)
    await target.importFiles([path, other.path])
    expect(contentsOf(target).runs.filter(({ id }) => id !== extra)).toEqual(contents.runs)
  })

  test.runIf(process.platform === 'linux')("keeps the archive's locks when given its shared memory", async () => {
    const target = tempArchive()
    const memory = `${target.path}-shm`
    const isLocked = () => readFileSync('/proc/locks', 'latin1').includes(`:${statSync(memory).ino} `)
    await expect(target.importFiles([memory])).rejects.toMatchObject(failure('foreign', memory))
    expect(isLocked()).toBe(true)
  })

  const edited = (sql) => (path) => runSql(path, sql)
  const rewritten = (change) => (path) => writeFileSync(path, change(readFileSync(path)))
  const claiming = (pages) => (bytes) => gzipSync(bytes.fill(Buffer.from(pages, 'hex'), 28, 32))
  test.each([
    ['an empty file', 'foreign', rewritten(() => '')],
    ['JSON', 'foreign', rewritten(() => JSON.stringify(Array(999).fill({})))],
    ['gzip of something else', 'foreign', rewritten(() => gzipSync(Buffer.alloc(1e7)))],
    ['a truncated export', 'damaged', rewritten((bytes) => gzipSync(bytes).subarray(0, -9))],
    ['an export that unpacks past its size', 'damaged', rewritten(claiming('00000002'))],
    ['an export of 8 GB', 'too-large', rewritten(claiming('00200000'))],
    ['a newer format', 'newer', edited('PRAGMA user_version = 99')],
    ['a view for a table', 'damaged', edited('DROP TABLE tags; CREATE VIEW tags AS SELECT 1')],
    ['a changed model', 'damaged', edited("UPDATE models SET text = text || ' '")],
    ['an unknown status', 'damaged', edited("UPDATE runs SET status = '<b>'")],
    ['a run without its model', 'damaged', edited('DELETE FROM models')],
    ['a missing level', 'damaged', edited('DELETE FROM levels WHERE level = 0')],
    ['text among numbers', 'damaged', edited(`UPDATE path SET slow = '["a", 1]'`)],
    ['broken JSON', 'damaged', edited("UPDATE studies SET axes = '['")],
  ])('refuses %s by name, and the good file beside it too', async (_, code, spoil) => {
    const [good, bad] = [sample(), sample()]
    spoil(bad.path)
    const target = tempArchive()
    await expect(target.importFiles([good.path, bad.path])).rejects.toMatchObject(failure(code, bad.path))
    expect(contentsOf(target)).toEqual(NOTHING)
  })

  test(
    'ends in a readable archive or a refusal, whichever bytes are changed',
    { timeout: 2000 * FUZZ_CASES },
    async () => {
      const packed = await tempArchive(sample().path).exportBytes('all')
      const plain = gunzipSync(packed)
      // Most of a small database is zeros, where a change would test nothing.
      const used = [...plain.keys()].filter((at) => plain[at] !== 0)
      const changes = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(255)), { minLength: 1, maxLength: 4 })
      let refused = 0
      const property = fc.asyncProperty(fc.nat(9), changes, async (form, changes) => {
        const bytes = Buffer.from(form === 0 ? packed : plain)
        for (const [at, byte] of changes) bytes[form === 0 ? at % bytes.length : used[at % used.length]] = byte
        const target = tempArchive()
        const error = await target.importBytes(form % 2 ? gzipSync(bytes) : bytes, 'fuzzed').then(
          () => null,
          (e) => e,
        )
        const contents = contentsOf(target)
        target.close()
        if (!error) return
        refused++
        expect(error).toBeInstanceOf(ArchiveError)
        expect(error.message).toContain('fuzzed')
        expect(contents).toEqual(NOTHING)
      })
      await fc.assert(property, { seed: 7, numRuns: FUZZ_CASES, endOnFailure: true })
      expect(refused).toBeGreaterThan(FUZZ_CASES / 4)
    },
  )
})
