import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { openArchive } from '../../../src/main/archive/index.ts'
import { createJobs } from '../../../src/main/jobs/index.ts'
import { planSweep } from '../../../src/main/jobs/sweep.ts'

/** The mean of u² is 1 / (2(1 + 4π²)), so the goal is close to exp(−rate / (2(1 + 4π²))). */
export const DECAY = `title Decay
period = 1
horizon = 1 / eps
param eps = 1e-6, rate = 40
slow y = 1
fast u = 0, v = 0
y' = -eps * rate * u^2 * y
u' = sin(2*pi*t) - u
v' = u - v
goal final(y)
`

export const AVERAGED_DECAY = Math.exp(-40 / (2 * (1 + 4 * Math.PI ** 2)))

/** Blows up before the horizon once `rate` is above about 81. */
export const BLOW_UP = DECAY.replace('-eps * rate * u^2 * y', 'eps * rate * u^2 * y^2')

/** A real archive in a folder of its own, with a queue that fills it. */
export function openWorkbench() {
  const folder = mkdtempSync(join(tmpdir(), 'twoscale-reports-'))
  const archive = openArchive(join(folder, 'archive.sqlite'))
  const jobs = createJobs(archive, { threads: 2 })
  return {
    folder,
    archive,
    jobs,
    async solve(modelText, options = {}) {
      const { id, done } = await jobs.submit({ modelText, options })
      await done
      return archive.getRun(id)
    },
    async sweep(request, selection) {
      const { id, done } = jobs.startStudy(planSweep(request), selection)
      await done
      return archive.getStudy(id)
    },
    async close() {
      await jobs.close()
      archive.close()
      rmSync(folder, { recursive: true })
    },
  }
}
