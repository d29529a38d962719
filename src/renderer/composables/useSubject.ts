import { onScopeDispose, shallowRef } from 'vue'
import { shortId } from '../../shared/analysis/labels.ts'
import { shortened } from '../../shared/charts/datasets.ts'
import type { ReportKind } from '../../shared/report/types.ts'
import type { View } from '../../shared/view/view.ts'
import { perApp } from '../lib/app-state.ts'

/** Leaves a file's name room for an id and for a figure's name. */
const LONGEST_TITLE = 60

/** What a report or an export is of. */
export interface Subject {
  kind: ReportKind
  /** Of runs, or of one study or saved comparison. */
  ids: string[]
  name: string
  notes?: string
  /** The value, or the run, that the view shows true errors against, if the archive does not know of that choice. */
  reference?: number
  referenceRun?: string
  /** What is in view of its solution. */
  view?: View
}

/** What the view in front is about, for the menu's Report and Export. */
export const useCurrentSubject = perApp(() => shallowRef<(() => Subject | null) | null>(null))

export function declareSubject(subject: () => Subject | null): void {
  const current = useCurrentSubject()
  current.value = subject
  onScopeDispose(() => current.value === subject && (current.value = null))
}

/** Begins the names of the files that are made of a subject. Runs can share a name, so a single one adds its id. */
export function fileStem({ kind, ids, name }: Subject, title = name): string {
  return kind === 'run' ? `${shortened(title, LONGEST_TITLE)} ${shortId(ids[0])}` : shortened(title, LONGEST_TITLE)
}
