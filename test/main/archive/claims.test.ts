import { spawnSync } from 'node:child_process'
import { describe, expect, test, vi } from 'vitest'
import { requestCancel } from '../../../src/main/archive/claims.ts'
import { isGone, SILENCE_MS, thisProcess } from '../../../src/main/archive/liveness.ts'
import { startRun } from '../../../src/main/archive/recording.ts'
import { failure, queue, record, runSql, tempArchive, thrownBy } from './helpers.ts'

const ago = (ms) => new Date(Date.now() - ms).toISOString()
const elsewhere = { host: 'node-17', boot: 'another boot' }
const onLinux = process.platform === 'linux'

describe('a process', () => {
  test('is gone once it has ended', () => {
    const { pid } = spawnSync(process.execPath, ['--version'])
    expect(isGone({ ...thisProcess(), pid }, ago(0))).toBe(true)
  })

  test.runIf(onLinux)('is alive while it can be seen, however silent', () => {
    expect(isGone(thisProcess(), ago(10 * SILENCE_MS))).toBe(false)
  })

  test.runIf(onLinux)('is gone when another has its pid', () => {
    expect(isGone({ ...thisProcess(), processStart: '1' }, ago(0))).toBe(true)
  })

  test.each([
    ['on another machine', elsewhere],
    ['in another container', { namespace: 'pid:[1]' }],
  ])('%s is judged by its silence alone', (_, place) => {
    const other = { ...thisProcess(), ...place, pid: 2 ** 30 }
    expect(isGone(other, ago(0))).toBe(false)
    expect(isGone(other, ago(SILENCE_MS + 1000))).toBe(true)
  })
})

describe('a run under way', () => {
  const outline = { model: null, parameters: {} }
  const silence = (path) => runSql(path, `UPDATE claims SET host = 'x', boot = 'y', seen_at = '${ago(2 * SILENCE_MS)}'`)

  test('is left alone by other connections, and is interrupted when its own closes', () => {
    const owner = tempArchive()
    const id = queue(owner)
    const other = tempArchive(owner.path)
    other.deleteRuns([id])
    expect(other.emptyBin()).toBe(0)
    expect(other.getRun(id).status).toBe('queued')
    owner.close()
    expect(other.getRun(id).status).toBe('interrupted')
  })

  test('comes back to life when its process was only asleep', () => {
    const { connection, path, getRun } = tempArchive()
    const id = queue({ connection })
    silence(path)
    expect(tempArchive(path).getRun(id).status).toBe('interrupted')
    connection.write(() => startRun(connection, id, ago(0), outline))
    expect(getRun(id).status).toBe('running')
  })

  test('cannot be written by a sleeper once another process has taken it over', () => {
    const { connection, path } = tempArchive()
    const id = queue({ connection })
    silence(path)
    record(tempArchive(path), { id })
    expect(thrownBy(() => connection.write(() => startRun(connection, id, ago(0), outline)))).toMatchObject(
      failure('locked'),
    )
  })

  test('can be cancelled from another connection', async () => {
    const owner = tempArchive()
    const onCancel = vi.fn()
    expect(requestCancel(tempArchive(owner.path).connection, queue(owner, { onCancel }))).toBe(true)
    await vi.waitFor(() => expect(onCancel).toHaveBeenCalled(), 10_000)
  })
})

test('a watcher hears of its own writes, of others, and of a process that died', async () => {
  const archive = tempArchive()
  const other = tempArchive(archive.path)
  const onChange = vi.fn()
  archive.watch(onChange)
  record(archive)
  await vi.waitFor(() => expect(onChange).toHaveBeenCalledTimes(1), 10_000)
  const id = queue(other)
  await vi.waitFor(() => expect(onChange).toHaveBeenCalledTimes(2), 10_000)
  runSql(archive.path, `UPDATE claims SET pid = ${2 ** 30}`)
  await vi.waitFor(() => expect(archive.getRun(id).status).toBe('interrupted'), 10_000)
})
