/** Makes the fixture of today's archive format from real runs, with the records that every later version must read from it. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { openArchive } from '../src/main/archive/index.ts'
import { MIGRATIONS } from '../src/main/archive/schema.ts'
import { scratchFile } from '../src/main/archive/sqlite.ts'
import { readExample } from '../src/main/examples.ts'
import { createJobs } from '../src/main/jobs/index.ts'
import { parseAxis, planSweep } from '../src/main/jobs/sweep.ts'
import { packagePath } from '../src/main/package.ts'
import { rerunRequest, type RunRequest } from '../src/shared/records.ts'
import { contentsOf } from '../test/main/archive/contents.ts'

const BLOW_UP = `period = 1\nhorizon = 2e6\nslow y = 1\nfast u = 0\nu' = sin(2*pi*t) - u\ny' = 1e-6 * y^2\ngoal final(y)\n`
const UNDIVIDED = `param k = 0.1
period = 1
horizon = 500
state a = 0
a' = -k*a
jump a by 1 at 0.5
goal trough = min(a) over last period
goal mean(a)
`

const folder = packagePath('test', 'main', 'archive', 'fixtures')
const target = join(folder, `format-${MIGRATIONS.length}`)
if (existsSync(`${target}.sqlite.gz`)) throw new Error(`${target}.sqlite.gz exists, and must never be replaced.`)

const scratch = scratchFile()
const archive = openArchive(scratch.path)
const jobs = createJobs(archive, { threads: 1 })
const solve = async (request: RunRequest): Promise<string> => (await (await jobs.submit(request)).done).run.id!

const modelText = readExample('resonance')!.text
const coarse = { method: 'adaptive', levels: 2 } as const
const first = await solve({
  modelText,
  options: { rtol: 1e-3, sensitivities: true, name: 'γ “first”' },
  tags: ['b', 'a'],
})
const resolved = await solve({ modelText, options: { method: 'resolved', rtol: 1e-2, set: { eps: 0.1 } } })
await solve({ modelText: UNDIVIDED, fileName: 'doses', options: { rtol: 1e-3, sensitivities: true } })
await solve({ modelText: BLOW_UP, fileName: 'blow-up', options: coarse })
archive.deleteRuns([await solve({ ...rerunRequest(archive.getRun(first)), options: coarse })])
archive.editRuns([first], { notes: 'Two\nlines', starred: true, referenceId: resolved })
archive.saveComparison({ name: 'Averaged and resolved', notes: 'A note', runIds: [resolved, first] })
archive.setSetting('fixture', { kept: true })
const axes = [parseAxis('parameter', 'damping=-1,0.6,0.7'), parseAxis('option', 'levels=1')]
await jobs.startStudy(planSweep({ modelText, options: coarse, axes }), { skip: [2] }).done
await jobs.close()

const contents = contentsOf(archive)
archive.close()
mkdirSync(folder, { recursive: true })
writeFileSync(`${target}.sqlite.gz`, gzipSync(readFileSync(scratch.path)))
writeFileSync(`${target}.json.gz`, gzipSync(JSON.stringify(contents)))
scratch.remove()
