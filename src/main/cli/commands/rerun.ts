import { shortId } from '../../../shared/analysis/labels.ts'
import { rerunRequest } from '../../../shared/records.ts'
import { withArchive } from '../archive.ts'
import { solveOptionsOf, type SolveFlags } from '../flags.ts'
import { solveAndPrint } from './solve.ts'

export async function rerun(id: string, flags: SolveFlags): Promise<void> {
  const run = await withArchive(flags, (archive) => archive.getRun(id))
  const stored = rerunRequest(run)
  const changes = solveOptionsOf(flags)
  const options = { ...stored.options, ...changes }
  if (changes.set) options.set = { ...stored.options?.set, ...changes.set }
  // A new target replaces the old one whole: a leftover half would loosen it.
  if (changes.rtol !== undefined || changes.atol !== undefined)
    for (const part of ['rtol', 'atol'] as const) if (changes[part] === undefined) delete options[part]
  const tags = [...new Set([...run.tags, ...(flags.tag ?? [])])]
  await solveAndPrint({ ...stored, options, tags }, `run ${shortId(run.id)}`, flags)
}
