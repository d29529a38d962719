import { onScopeDispose, shallowRef } from 'vue'
import type { ReportKind } from '../../shared/report/types.ts'
import { perApp } from '../lib/app-state.ts'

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
}

/** What the view in front is about, for the menu's Report and Export. */
export const useCurrentSubject = perApp(() => shallowRef<(() => Subject | null) | null>(null))

export function declareSubject(subject: () => Subject | null): void {
  const current = useCurrentSubject()
  current.value = subject
  onScopeDispose(() => current.value === subject && (current.value = null))
}
