import { hashOf } from '../archive/models.ts'
import { refuse } from './errors.ts'
import type { StudyPlan, StudySelection } from './types.ts'

/** A UUID of version 8, made from a hash of what the study computes. Released: a change would split old studies. */
export function studyIdOf({ id, kind, name, axes, shared, points }: StudyPlan): string {
  if (id) return id
  const problems = shared
    ? [shared.modelText, shared.options, axes.map((axis) => [axis.kind, axis.name, axis.values])]
    : points.map(({ label, request }) => [label, request.modelText, request.options ?? {}])
  const hash = hashOf(JSON.stringify([kind, name, problems], withSortedKeys))
  return hash.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-8$3-8$4-$5')
}

function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
}

/** Shards take the points in turn, so that each gets its share of a costly corner. */
export function selectPoints(plan: StudyPlan, { shard, skip }: StudySelection): number[] {
  const { index, count } = shard ?? { index: 0, count: 1 }
  checkShard(index, count)
  const skipped = new Set(skip)
  return [...plan.points.keys()].filter((point) => point % count === index && !skipped.has(point))
}

export function checkShard(index: number, count: number): void {
  if (Number.isSafeInteger(index) && Number.isSafeInteger(count) && index >= 0 && index < count) return
  refuse(`There is no shard ${index}/${count}. Shards count from 0: those of four are 0/4, 1/4, 2/4 and 3/4.`)
}
