import type { RUN_SORT_COLUMNS, RunFacets, RunFilter, RunPage, RunQuery } from '../../shared/records.ts'
import { type Connection, LIST } from './connection.ts'
import { ArchiveError } from './errors.ts'
import { readRow } from './runs.ts'

const SORT_COLUMNS: Record<(typeof RUN_SORT_COLUMNS)[number], string> = {
  createdAt: 'created_at',
  name: 'name COLLATE NOCASE',
  modelName: 'model_name',
  status: 'status',
  method: 'method',
  result: 'result',
  errorBar: 'error_bar',
  seconds: 'seconds',
  levelCount: 'level_count',
  effort: 'effort',
  starred: 'starred',
}
const NEWEST_FIRST = { key: 'createdAt', descending: true } as const
const LONGEST_SEARCH = 500
const MOST_RANGES = 100
const GOAL_LABEL = 'coalesce(goals.name, goals.text)'

/** A piece of SQL, and the values of its question marks. */
type Fragment = [sql: string, ...values: unknown[]]

export function queryRuns(connection: Connection, query: RunQuery): RunPage {
  return { rows: queryIds(connection, query).map((id) => readRow(connection, id)), total: count(connection, query) }
}

export function queryIds(connection: Connection, query: RunQuery): string[] {
  const { offset = 0, limit } = query
  if (![offset, limit ?? 0].every((value) => Number.isSafeInteger(value) && value >= 0))
    throw new ArchiveError('invalid', 'The offset and the limit must be whole numbers, 0 or more.')
  const [where, ...values] = whereOf(query)
  const [order, ...orderValues] = orderOf(query)
  const sql = `SELECT id FROM runs ${indexOf(query)} WHERE ${where} ORDER BY ${order} LIMIT ? OFFSET ?`
  return connection.db
    .prepare(sql)
    .pluck()
    .all(values, orderValues, limit ?? -1, offset) as string[]
}

function count(connection: Connection, filter: RunFilter): number {
  if (conditionsOf(filter).length === 0) return sizes(connection)[filter.bin ? 'binned' : 'runs']
  const [where, ...values] = whereOf(filter)
  return connection.db.prepare(`SELECT count(*) FROM runs WHERE ${where}`).pluck().get(values) as number
}

/** SQLite counts a whole table by its pages, but the rows that meet a condition one by one. */
function sizes(connection: Connection): { runs: number; binned: number } {
  const [all] = connection.column<number>('SELECT count(*) FROM runs')
  const [binned] = connection.column<number>('SELECT count(*) FROM runs WHERE deleted_at IS NOT NULL')
  return { runs: all - binned, binned }
}

function whereOf(filter: RunFilter): Fragment {
  const all: Fragment[] = [[`deleted_at IS ${filter.bin ? 'NOT NULL' : 'NULL'}`], ...conditionsOf(filter)]
  return [all.map(([sql]) => sql).join(' AND '), ...all.flatMap(([, ...values]) => values)]
}

function conditionsOf(filter: RunFilter): Fragment[] {
  const { search = '', parameters = [], starred, studyId } = filter
  if (search.length > LONGEST_SEARCH || parameters.length > MOST_RANGES) {
    const limits = `${LONGEST_SEARCH} characters and ${MOST_RANGES} parameter ranges`
    throw new ArchiveError('too-large', `A search can have at most ${limits}. Shorten it.`)
  }
  const lists: [string, string[] | undefined][] = [
    [`model_name IN ${LIST}`, filter.models],
    [`status IN ${LIST}`, filter.statuses],
    [`method IN ${LIST}`, filter.methods],
    [`(SELECT 1 FROM tags WHERE run_id = runs.id AND tag IN ${LIST})`, filter.tags],
  ]
  const conditions = lists
    .filter(([, list]) => list?.length)
    .map(([sql, list]): Fragment => [sql, JSON.stringify(list)])
  if (starred !== undefined) conditions.push(['starred = ?', Number(starred)])
  if (studyId !== undefined) conditions.push(['study_id = ?', studyId])
  for (const { name, min, max } of parameters) {
    const sql = '(SELECT 1 FROM parameters WHERE run_id = runs.id AND parameters.name = ? AND value BETWEEN ? AND ?)'
    conditions.push([sql, name, min ?? -Infinity, max ?? Infinity])
  }
  return [...conditions, ...(search.match(/[^\s\0]+/g) ?? []).map(containing)]
}

function containing(word: string): Fragment {
  const pattern = [...word].map(inAnyCase).join('')
  const sql = `(id GLOB ? OR name || ' ' || model_name || ' ' || notes GLOB ?
    OR id IN (SELECT run_id FROM tags WHERE tag GLOB ?))`
  return [sql, `${pattern}*`, `*${pattern}*`, `*${pattern}*`]
}

/** LIKE ignores the case of ASCII letters only, so each letter becomes a GLOB class such as [γΓ]. */
function inAnyCase(character: string): string {
  const cases = new Set([character, character.toLowerCase(), character.toUpperCase()])
  const letters = [...cases].filter((text) => [...text].length === 1)
  return letters.length > 1 || '*?['.includes(character) ? `[${letters.join('')}]` : character
}

/** Walking in the order asked for stops at the page's end. SQLite would rather find all matches and sort them. */
function indexOf({ sort = NEWEST_FIRST, limit, bin, studyId }: RunQuery): string {
  if (limit === undefined || bin || studyId !== undefined || !Object.hasOwn(SORT_COLUMNS, sort.key)) return ''
  return `INDEXED BY runs_by_${SORT_COLUMNS[sort.key as keyof typeof SORT_COLUMNS].split(' ')[0]}`
}

function orderOf({ sort = NEWEST_FIRST }: RunQuery): Fragment {
  const direction = sort.descending ? 'DESC' : 'ASC'
  const rest = `${direction} NULLS LAST, number ${direction}`
  if (sort.key.startsWith('parameter:')) {
    const name = sort.key.slice('parameter:'.length)
    return [`(SELECT value FROM parameters WHERE run_id = runs.id AND parameters.name = ?) ${rest}`, name]
  }
  if (sort.key.startsWith('goal:')) {
    const label = sort.key.slice('goal:'.length)
    // A run of format 1, or one that has not ended, has no rows in goals.
    const sql = `coalesce((SELECT goals.result FROM goals WHERE run_id = runs.id AND ${GOAL_LABEL} = ?),
      iif(model ->> '$.goal.text' = ? AND periods IS NULL, result, NULL))`
    return [`${sql} ${rest}`, label, label]
  }
  if (Object.hasOwn(SORT_COLUMNS, sort.key)) return [`${SORT_COLUMNS[sort.key as keyof typeof SORT_COLUMNS]} ${rest}`]
  const known = Object.keys(SORT_COLUMNS).join(', ')
  throw new ArchiveError(
    'invalid',
    `Runs cannot be sorted by "${sort.key}". Use one of ${known}, parameter:NAME or goal:NAME.`,
  )
}

export function facets(connection: Connection, bin: boolean): RunFacets {
  const ofRuns = (table: string): string => `${table} CROSS JOIN runs ON runs.id = run_id`
  const values = (source: string, column: string): string[] =>
    bin ? distinctInBin(connection, source, column) : distinct(connection, source, column)
  return {
    models: values('runs', 'model_name'),
    tags: values(ofRuns('tags'), 'tag'),
    parameters: values(ofRuns('parameters'), 'parameters.name'),
    goals: values(ofRuns('goals'), GOAL_LABEL),
    ...sizes(connection),
  }
}

function distinctInBin(connection: Connection, source: string, column: string): string[] {
  return connection.column(`SELECT DISTINCT ${column} FROM ${source} WHERE deleted_at IS NOT NULL ORDER BY 1`)
}

/** Jumps from each value to the next along an index. DISTINCT would visit every run. */
function distinct(connection: Connection, source: string, column: string): string[] {
  const first = (condition: string): string =>
    `(SELECT ${column} FROM ${source} WHERE deleted_at IS NULL AND ${column} ${condition} ORDER BY ${column} LIMIT 1)`
  return connection.column(`WITH RECURSIVE found (entry) AS (
      SELECT ${first(">= ''")} UNION ALL SELECT ${first('> entry')} FROM found WHERE entry IS NOT NULL
    ) SELECT entry FROM found WHERE entry IS NOT NULL`)
}
