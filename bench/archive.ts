/** The archive's two speed targets, each as a ratio measured side by side: `node bench/archive.ts`. */
import { spawnSync } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { letGo } from '../src/main/archive/claims.ts'
import { type Archive, openArchive } from '../src/main/archive/index.ts'
import { finishRun, queueRun } from '../src/main/archive/recording.ts'
import { readExample } from '../src/main/examples.ts'
import { packagePath } from '../src/main/package.ts'
import type { RunQuery } from '../src/shared/records.ts'
import { median, secondsOf, sideBySide, solved } from './timing.ts'

const PAGE = 50
const QUERIES: Record<string, RunQuery> = {
  'sorted by result': { sort: { key: 'result' } },
  'sorted by name': { sort: { key: 'name' } },
  'sorted by a parameter': { sort: { key: 'parameter:damping' } },
  'one status': { statuses: ['converged'] },
  'a parameter range': { parameters: [{ name: 'damping', min: 0.2, max: 0.8 }] },
  'a search': { search: 'run' },
}

async function inFolder<T>(work: (folder: string) => T): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'twoscale-bench-'))
  try {
    return await work(folder)
  } finally {
    rmSync(folder, { recursive: true })
  }
}

/**
 * The time of a whole `twoscale sweep` of 200 runs into a new archive on one core, over that on two. The process is
 * pinned with taskset: one worker on two cores would get the archive and the compiler for free.
 */
export function sweepSpeedup(turns = 5): Promise<number> {
  const [first, second] = allowedCores()
  if (second === undefined) throw new Error('The sweep benchmark needs two cores.')
  return inFolder((folder) => {
    const sweep = (cores: string): number => {
      const command = [
        process.execPath,
        packagePath('bin', 'twoscale.js'),
        'sweep',
        'resonance',
        '--vary',
        'damping=0.4:0.8:200',
      ]
      const args = ['-c', cores, ...command, '--rtol', '1e-8', '--archive', join(folder, randomUUID())]
      return secondsOf(() => {
        const { status, stderr, error } = spawnSync('taskset', args, { encoding: 'utf8' })
        if (status !== 0) throw new Error(`The sweep under taskset failed. ${error?.message ?? stderr}`)
      })
    }
    return median(Array.from({ length: turns }, () => sweep(`${first}`) / sweep(`${first},${second}`)))
  })
}

function allowedCores(): number[] {
  if (process.platform !== 'linux') throw new Error('The sweep benchmark needs Linux, to pin a process to its cores.')
  const list = /Cpus_allowed_list:\s*(\S+)/.exec(readFileSync('/proc/self/status', 'latin1'))![1]
  return list.split(',').flatMap((range) => {
    const [from, to = from] = range.split('-').map(Number)
    return Array.from({ length: to - from + 1 }, (_, i) => from + i)
  })
}

/** Fills an archive with variations on one real run. They have levels, but not the meshes, which no table reads. */
export function fillArchive(archive: Archive, count: number): void {
  const { connection } = archive
  const modelText = readExample('resonance')!.text
  const run = solved(modelText, {})
  connection.write(() => {
    for (let i = 0; i < count; i++) {
      const id = randomUUID()
      const scattered = (i * 0.618034) % 1
      const request = { modelText, tags: [`batch ${i % 7}`] }
      queueRun(
        connection,
        { id, name: `run ${i}`, method: run.method, modelName: `model ${i % 5}`, request, study: null },
        () => {},
      )
      const parameters = { ...run.parameters, damping: scattered }
      finishRun(connection, id, {
        ...run,
        model: { ...run.model!, title: null },
        parameters,
        result: run.result + scattered,
      })
      letGo(connection, id)
    }
  })
}

export interface TableTiming {
  query: string
  /** Seconds for a page and its total. */
  few: number
  many: number
}

/** The first entry is what opening the table asks for: the filters' choices, and the newest page. */
export function tableTimings(few = 100, many = 10_000): Promise<TableTiming[]> {
  return inFolder((folder) => {
    const archives = [few, many].map((count) => {
      const archive = openArchive(join(folder, `${count}.sqlite`))
      fillArchive(archive, count)
      return archive
    })
    const time = (query: string, ask: (archive: Archive) => unknown): TableTiming => {
      const [few, many] = sideBySide(
        archives.map((archive) => () => ask(archive)),
        1,
      )
      return { query, few, many }
    }
    const timings = [
      time('opening', (archive) => [archive.facets(), archive.queryRuns({ limit: PAGE })]),
      ...Object.entries(QUERIES).map(([name, query]) =>
        time(name, (archive) => archive.queryRuns({ ...query, limit: PAGE })),
      ),
    ]
    for (const archive of archives) archive.close()
    return timings
  })
}

if (import.meta.main) {
  console.log('| query | 100 runs | 10,000 runs | ratio |\n|---|---|---|---|')
  for (const { query, few, many } of await tableTimings())
    console.log(
      `| ${query} | ${(1000 * few).toFixed(1)} ms | ${(1000 * many).toFixed(1)} ms | ${(many / few).toFixed(2)} |`,
    )
  console.log(`\nA sweep of 200 runs is ${(await sweepSpeedup()).toFixed(2)} times as fast on two cores as on one.`)
}
