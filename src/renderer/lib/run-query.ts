/** The run table's filters and order live in its address, so that back, forward and bookmarks keep them. */
import type { LocationQuery, LocationQueryRaw } from 'vue-router'
import { isRunSortKey, RUN_METHODS, RUN_STATUSES, type RunFilter, type RunQuery } from '../../shared/records.ts'
import { parseNumber } from './fields.ts'

export type TableQuery = Required<Omit<RunFilter, 'bin' | 'studyId'> & Pick<RunQuery, 'sort'>> & { studyId?: string }
export type ParameterRange = TableQuery['parameters'][number]

const NEWEST_FIRST = '-createdAt'

export function queryList(value: LocationQuery[string] | undefined): string[] {
  return [value].flat().filter((entry) => typeof entry === 'string')
}

function readRange(text: string): ParameterRange {
  const [name, ...ends] = text.split(':')
  const [min, max] = ends.map(parseNumber).map((end) => (Number.isNaN(end) ? undefined : end))
  return { name, min, max }
}

function readSort(text: string): TableQuery['sort'] {
  const key = text.replace(/^-/, '')
  return isRunSortKey(key) ? { key, descending: text.startsWith('-') } : readSort(NEWEST_FIRST)
}

export function fromAddress(address: LocationQuery): TableQuery {
  const list = (key: string): string[] => queryList(address[key])
  return {
    search: list('search').join(' '),
    models: list('model'),
    statuses: RUN_STATUSES.filter((status) => list('status').includes(status)),
    methods: RUN_METHODS.filter((method) => list('method').includes(method)),
    tags: list('tag'),
    starred: 'starred' in address,
    parameters: list('range').map(readRange),
    studyId: list('study').at(0),
    sort: readSort(list('sort').at(0) ?? NEWEST_FIRST),
  }
}

export function toAddress(query: TableQuery): LocationQueryRaw {
  const sort = `${query.sort.descending ? '-' : ''}${query.sort.key}`
  return {
    search: query.search || undefined,
    model: query.models,
    status: query.statuses,
    method: query.methods,
    tag: query.tags,
    starred: query.starred ? null : undefined,
    range: query.parameters.map(({ name, min, max }) => [name, min, max].join(':')),
    study: query.studyId,
    sort: sort === NEWEST_FIRST ? undefined : sort,
  }
}

export function isFiltered({ sort: _sort, ...filter }: TableQuery): boolean {
  return Object.values(filter).some((value) => (Array.isArray(value) ? value.length > 0 : value))
}

/** What the archive is asked for. `starred: false` would mean the runs without a star. */
export function toRunQuery({ starred, ...query }: TableQuery, bin: boolean): RunQuery {
  return { ...query, bin, ...(starred && { starred }) }
}
