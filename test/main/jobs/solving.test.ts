import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import { describe, expect, test } from 'vitest'
import { solveOnce } from '../../../src/main/jobs/solve-once.ts'
import { Solving } from '../../../src/main/jobs/solving.ts'
import { failure, tempArchive, tempPath } from '../archive/helpers.ts'
import { endless, quick } from './models.ts'

describe('a worker that reports a level and then', () => {
  const level = { method: 'uniform', value: 1, estimate: { total: 0.5 }, errorBar: 0.1 }
  const misbehaving = (code) => (task, kill) => {
    const report = `require('node:worker_threads').workerData.port.postMessage(${JSON.stringify({ type: 'level', level })})`
    const worker = new Worker(`${report}; ${code}`, { eval: true, workerData: task, transferList: [task.port] })
    kill.addEventListener('abort', () => worker.terminate())
    return new Promise((resolve, reject) => worker.on('error', reject).on('exit', resolve))
  }

  test.each(['throw new Error("boom")', 'process.exit(3)'])('dies by %s gives a failed run', async (code) => {
    const run = await new Solving(misbehaving(code), quick).follow(() => {})
    expect(run).toMatchObject({ status: 'failed', result: null, levels: [level], diagnostics: [{ code: 'internal' }] })
    expect(run.diagnostics[0].message).not.toContain('\n')
  })

  test('hangs can still be cancelled', async () => {
    const solving = new Solving(misbehaving('for (;;);'), quick)
    const run = await solving.follow(() => solving.cancel())
    expect(run).toMatchObject({ status: 'cancelled', result: 1.5, levels: [level] })
  })
})

describe('a single solve', () => {
  test('stores a cancelled run with its levels', async () => {
    const archivePath = tempPath()
    const controller = new AbortController()
    const onEvent = ({ type }) => type === 'level' && controller.abort()
    const { run } = await solveOnce(endless, { archivePath, signal: controller.signal, onEvent })
    expect(run).toMatchObject({ status: 'cancelled', name: 'Oscillator driven through resonance' })
    expect(run.levels.length).toBeGreaterThan(0)
    expect(tempArchive(archivePath).getRun(run.id)).toEqual(run)
  })

  test('of a bad model makes no archive', async () => {
    const archivePath = tempPath()
    const { run } = await solveOnce({ modelText: 'y = ', fileName: 'draft' }, { archivePath })
    expect(run).toMatchObject({ id: null, status: 'invalid', name: 'draft' })
    expect(existsSync(archivePath)).toBe(false)
  })

  test('gives its result where no archive can be made', async () => {
    const file = tempPath()
    writeFileSync(file, '')
    const { run, storeError } = await solveOnce(quick, { archivePath: join(file, 'archive') })
    expect(run).toMatchObject({ id: null, status: 'completed' })
    expect(storeError).toContain(file)
  })

  test('refuses a foreign file', async () => {
    const archivePath = tempPath()
    writeFileSync(archivePath, 'my thesis')
    await expect(solveOnce(endless, { archivePath })).rejects.toMatchObject(failure('foreign'))
    expect(readFileSync(archivePath, 'utf8')).toBe('my thesis')
  })
})
