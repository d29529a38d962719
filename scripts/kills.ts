/**
 * Kills its own children while they write to one archive, and checks the archive after each kill.
 *
 *   npx node scripts/kills.ts [KILLS] [WRITERS]
 */
import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { setTimeout as sleep } from 'node:timers/promises'
import { type Archive, openArchive } from '../src/main/archive/index.ts'
import { createJobs } from '../src/main/jobs/index.ts'
import { planOfStudy } from '../src/main/jobs/sweep.ts'
import { rerunRequest } from '../src/shared/records.ts'
import type { Line } from './kill-target.ts'

const ROLES = ['solve', 'sweep', 'exchange']
/** A new archive now and then keeps the checks quick, and has kills fall on its creation. */
const KILLS_PER_ARCHIVE = 10

export interface KillReport {
  kills: number
  /** Runs that were reported as stored, and were all found. */
  stored: number
  interrupted: number
}

interface Child {
  pid: number
  lines: Line[]
  /** Resolves once it has stored a run. */
  writing: Promise<unknown>
  kill(): Promise<void>
}

function startChild(folder: string, role: string): Child {
  const env = { ...process.env, TMPDIR: folder, NODE_COMPILE_CACHE: join(folder, '..', 'cache') }
  const args = [join(import.meta.dirname, 'kill-target.ts'), join(folder, 'archive.sqlite'), role]
  const child = spawn(process.execPath, args, { env, stdio: ['pipe', 'pipe', 'inherit'] })
  const closed = once(child, 'close')
  const lines: Line[] = []
  const stored = Promise.withResolvers<void>()
  createInterface(child.stdout).on('line', (text) => {
    lines.push(JSON.parse(text))
    if (!('started' in lines.at(-1)!)) stored.resolve()
  })
  const kill = async (): Promise<void> => {
    child.kill('SIGKILL')
    assert.equal((await closed)[1], 'SIGKILL', `a ${role} child failed before it was killed`)
  }
  return { pid: child.pid!, lines, writing: Promise.race([stored.promise, closed]), kill }
}

function checkArchive(archive: Archive, dead: Child[], alive: Child[]): void {
  const { connection } = archive
  connection.read(() => {
    assert.deepEqual(connection.column('PRAGMA integrity_check'), ['ok'])
    assert.deepEqual(connection.all('PRAGMA foreign_key_check'), [])
    const torn = `SELECT id FROM runs WHERE level_count <> (SELECT count(*) FROM levels WHERE run_id = id)
      OR (SELECT total(macro_steps) FROM levels WHERE run_id = id) <> (SELECT count(*) FROM steps WHERE run_id = id)`
    assert.deepEqual(connection.column(torn), [], 'a level is stored in part')
    const active = `SELECT pid FROM runs LEFT JOIN claims ON run_id = id WHERE status IN ('queued', 'running')`
    const pids = alive.map(({ pid }) => pid)
    for (const pid of connection.column<number>(active)) assert(pids.includes(pid), 'a dead process has a live run')
    for (const line of [...dead, ...alive].flatMap(({ lines }) => lines)) checkLine(archive, line)
    const interrupted = new Set(archive.runIds({ statuses: ['interrupted'] }))
    for (const line of alive.flatMap(({ lines }) => lines))
      assert(!('started' in line && interrupted.has(line.started)), 'a live process has an interrupted run')
  })
}

function checkLine(archive: Archive, line: Line): void {
  if ('error' in line) assert.fail(line.error)
  if (!('stored' in line)) return
  const { status, result, levels } = archive.getRun(line.stored)
  assert.deepEqual([status, result, levels.length], ['completed', line.result, line.levels])
}

/** Finishes the sweeps, and runs the other interrupted runs again. */
async function carryOn(archive: Archive): Promise<void> {
  const jobs = createJobs(archive, { threads: 1 })
  try {
    for (const { id, counts } of archive.listStudies()) {
      if (counts.missing > 0) await jobs.startStudy(planOfStudy(archive.getStudy(id))).done
      assert.equal(archive.getStudy(id).counts.succeeded, counts.points)
      assert.equal(archive.runIds({ studyId: id }).length, counts.points, 'a point was run twice')
    }
    for (const id of archive.runIds({ statuses: ['interrupted'] })) {
      const { done } = await jobs.submit(rerunRequest(archive.getRun(id)))
      assert.equal((await done).run.status, 'completed')
    }
  } finally {
    await jobs.close()
  }
}

async function killRound(folder: string, kills: number, writers: number, report: KillReport): Promise<void> {
  const [alive, dead]: Child[][] = [[], []]
  try {
    while (dead.length < kills) {
      while (alive.length < Math.min(writers, kills - dead.length))
        alive.push(startChild(folder, ROLES[(report.kills + alive.length) % ROLES.length]))
      // The first of a round dies while all are starting and making the archive; the others die at work.
      if (dead.length === 0) await Promise.race([sleep(1000 * Math.random()), ...alive.map(({ writing }) => writing)])
      else await alive[0].writing.then(() => sleep(150 * Math.random()))
      const victim = alive.shift()!
      await victim.kill()
      dead.push(victim)
      report.kills++
      const archive = openArchive(join(folder, 'archive.sqlite'))
      try {
        checkArchive(archive, dead, alive)
        if (dead.length < kills) continue
        report.stored += dead.flatMap(({ lines }) => lines).filter((line) => 'stored' in line).length
        report.interrupted += archive.runIds({ statuses: ['interrupted'] }).length
        await carryOn(archive)
      } finally {
        archive.close()
      }
    }
  } finally {
    await Promise.allSettled(alive.map((child) => child.kill()))
  }
}

/** Throws at the first thing that is wrong. */
export async function survive(kills: number, writers: number): Promise<KillReport> {
  const root = mkdtempSync(join(tmpdir(), 'twoscale-kills-'))
  const report = { kills: 0, stored: 0, interrupted: 0 }
  try {
    while (report.kills < kills) {
      const folder = mkdtempSync(join(root, 'round-'))
      await killRound(folder, Math.min(KILLS_PER_ARCHIVE, kills - report.kills), writers, report)
      rmSync(folder, { recursive: true })
      if (import.meta.main) console.error(`${report.kills} of ${kills}`)
    }
  } finally {
    rmSync(root, { recursive: true, force: true })
  }
  return report
}

if (import.meta.main) {
  const [kills = 1000, writers = 3] = process.argv.slice(2).map(Number)
  const { stored, interrupted } = await survive(kills, writers)
  console.log(`${kills} kills among ${writers} writers at once: the archive was whole after each.`)
  console.log(`All ${stored} runs reported as stored were there; ${interrupted} interrupted runs were run again.`)
}
