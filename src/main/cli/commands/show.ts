import { shortId } from '../../../shared/analysis/labels.ts'
import { repeatCommand } from '../../../shared/analysis/command.ts'
import { settingText } from '../../../shared/analysis/settings.ts'
import type { StoredRun } from '../../../shared/records.ts'
import type { Archive } from '../../archive/types.ts'
import { exampleWithText } from '../../examples.ts'
import { refuse } from '../../jobs/errors.ts'
import { readOrders } from '../../reports/studies.ts'
import { withArchive } from '../archive.ts'
import { print, type CommonFlags } from '../output.ts'
import { describeDiagnostics } from '../text/diagnostics.ts'
import { facts, localTime, paragraphs } from '../text/layout.ts'
import { describeLevels, describeRun } from '../text/run.ts'
import { describeStudy } from '../text/study.ts'
import { printComparison } from './compare.ts'

export async function show(prefix: string, flags: CommonFlags & { model?: boolean }): Promise<void> {
  await withArchive(flags, (archive) => {
    const { kind, id } = archive.resolve(prefix)
    if (flags.model) {
      const text = modelTextOf(archive, kind, id) ?? refuse(`${prefix} has more than one model. Give the id of a run.`)
      print(flags, text, () => text)
    } else if (kind === 'run') {
      const run = archive.getRun(id)
      print(flags, run, () => describeStoredRun(run))
    } else if (kind === 'study') {
      const study = archive.getStudy(id)
      print(flags, study, () => describeStudy(study, readOrders(archive, id)))
    } else {
      const saved = archive.getComparison(id)
      printComparison(
        saved.runIds.map((runId) => archive.getRun(runId)),
        saved,
        flags,
      )
    }
  })
}

function modelTextOf(archive: Archive, kind: string, id: string): string | null {
  if (kind === 'run') return archive.getRun(id).modelText
  return kind === 'study' ? archive.getStudy(id).modelText : null
}

function describeStoredRun(run: StoredRun): string {
  const parameters = Object.entries(run.parameters).map(([name, value]) => `${name} = ${settingText(value)}`)
  const { twoscale, node, platform } = run.versions
  return paragraphs(
    describeRun(run),
    describeDiagnostics(run.diagnostics, { label: `run ${shortId(run.id)}`, modelText: run.modelText }),
    describeLevels(run),
    facts({
      id: run.id,
      model: `${run.modelName}; add --model for its text`,
      parameters: parameters.join(', '),
      tags: run.tags.join(', '),
      study: run.study && shortId(run.study.id),
      'rerun of': run.rerunOf && shortId(run.rerunOf),
      created: `${localTime(run.createdAt)} by Twoscale ${twoscale} on Node ${node}, ${platform}`,
      'in the bin': run.deletedAt && `since ${localTime(run.deletedAt)}`,
      command: repeatCommand(run, exampleWithText(run.modelText) ?? undefined),
    }),
    run.notes,
  )
}
