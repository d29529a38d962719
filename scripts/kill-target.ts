/** The child of kills.ts. It writes to an archive without pause, and prints a line for each run started or stored. */
import { writeSync } from 'node:fs'
import { flushCompileCache } from 'node:module'
import { openArchive } from '../src/main/archive/index.ts'
import { readExample } from '../src/main/examples.ts'
import { createJobs } from '../src/main/jobs/index.ts'
import { parseAxis, planSweep } from '../src/main/jobs/sweep.ts'

export type Line = { started: string } | { stored: string; result: number | null; levels: number } | { error: string }

const [path, role] = process.argv.slice(2)
const tell = (line: Line): void => void writeSync(1, `${JSON.stringify(line)}\n`)
// Its parent holds the other end, so this process cannot outlive it.
process.stdin.on('end', () => process.exit()).resume()

// Node would save it at exit, which this process never reaches.
flushCompileCache()

const archive = openArchive(path)
const jobs = createJobs(archive, { threads: 1 })
jobs.subscribe((event) => {
  if (event.type === 'started') tell({ started: event.runId })
  if (event.type !== 'finished') return
  const { run, storeError } = event
  tell(storeError ? { error: storeError } : { stored: event.runId, result: run.result, levels: run.levels.length })
})

// Levels this coarse take less time to compute than to store, so that many kills fall inside a write.
const request = { modelText: readExample('resonance')!.text, options: { method: 'uniform', levels: 3 } as const }

const ROLES: Record<string, (turn: number) => Promise<unknown>> = {
  solve: async () => (await jobs.submit(request)).done,
  // Each such child takes up the sweeps of those before it.
  sweep: (turn) => {
    const axes = [parseAxis('parameter', 'damping=0.5:1:10')]
    return jobs.startStudy(planSweep({ ...request, name: `sweep ${turn}`, axes })).done
  },
  exchange: async () => {
    const other = openArchive(`${path}.${process.pid}`)
    const otherJobs = createJobs(other, { threads: 1 })
    const { id, done } = await otherJobs.submit(request)
    const { run } = await done
    await archive.importBytes(await other.exportBytes([id]), 'export')
    tell({ stored: id, result: run.result, levels: run.levels.length })
    archive.editRuns([id], { addTags: ['imported'] })
    await otherJobs.close()
    other.close()
  },
}

for (let turn = 0; ; turn++) await ROLES[role](turn)
