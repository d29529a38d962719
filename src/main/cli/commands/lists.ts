import { shortId } from '../../../shared/analysis/labels.ts'
import { resultText } from '../../../shared/analysis/result.ts'
import { countOf, formatCount } from '../../../shared/format.ts'
import type { RunQuery } from '../../../shared/records.ts'
import type { Archive } from '../../archive/types.ts'
import { withArchive } from '../archive.ts'
import type { FilterFlags } from '../flags.ts'
import { print, tell, type CommonFlags } from '../output.ts'
import { localTime, table } from '../text/layout.ts'
import { describeCounts } from '../text/study.ts'

const TERMINAL_LIMIT = 50

function queryOf(flags: FilterFlags, archive: Archive): RunQuery {
  return {
    search: flags.search,
    models: flags.model,
    statuses: flags.status,
    methods: flags.method,
    tags: flags.tag,
    parameters: flags.parameter,
    starred: flags.starred,
    studyId: flags.study && archive.getStudy(flags.study).id,
    bin: flags.bin,
    sort: flags.sort && { key: flags.sort, descending: !!flags.descending },
    limit: flags.limit ?? (process.stdout.isTTY && !flags.json ? TERMINAL_LIMIT : undefined),
  }
}

function printList<Item>(
  flags: CommonFlags,
  items: Item[],
  header: string[],
  row: (item: Item) => string[],
  none: string,
): void {
  print(flags, items, () => (items.length ? table([header, ...items.map(row)]) : none))
}

export async function runs(flags: FilterFlags): Promise<void> {
  const [{ rows, total }, stored] = await withArchive(
    flags,
    (archive) => [archive.queryRuns(queryOf(flags, archive)), archive.queryRuns({ limit: 1 }).total] as const,
  )
  printList(
    flags,
    rows,
    ['id', 'created', 'status', 'method', 'result', 'name'],
    (run) => [
      shortId(run.id),
      localTime(run.createdAt),
      run.status,
      run.method,
      resultText(run),
      [run.starred ? '★' : '', run.name, ...run.tags.map((tag) => `[${tag}]`)].join(' ').trim(),
    ],
    stored || flags.bin ? 'No run matches.' : 'No runs yet. Try `twoscale solve resonance`.',
  )
  if (total > rows.length && !flags.json)
    tell(`${formatCount(rows.length)} of ${countOf(total, 'run')}. --limit shows more.`)
}

export async function studies(flags: CommonFlags): Promise<void> {
  printList(
    flags,
    await withArchive(flags, (archive) => archive.listStudies()),
    ['id', 'created', 'points', 'name'],
    ({ id, createdAt, counts, name }) => [shortId(id), localTime(createdAt), describeCounts(counts), name],
    'No studies yet. Try `twoscale sweep resonance --vary damping=0.2:1:5`.',
  )
}

export async function comparisons(flags: CommonFlags): Promise<void> {
  printList(
    flags,
    await withArchive(flags, (archive) => archive.listComparisons()),
    ['id', 'created', 'runs', 'name'],
    ({ id, createdAt, runIds, name }) => [shortId(id), localTime(createdAt), formatCount(runIds.length), name],
    'No comparisons yet. `twoscale compare ID ID --name TEXT` saves one.',
  )
}
