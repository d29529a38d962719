import { createEventHook } from '@vueuse/core'
import { computed, ref } from 'vue'
import starter from '../editor/starter.model?raw'
import { perApp } from '../lib/app-state.ts'
import { toForm, type RunForm } from '../lib/run-form.ts'
import { useSetting } from './useSetting.ts'

export interface Draft {
  /** Without `.model`. */
  fileName: string
  modelText: string
  /** The text as it was opened or last saved. */
  savedText: string
  /** The text that was last solved, which the archive therefore has. */
  solvedText?: string
  form: RunForm
}

export const STARTER = { fileName: 'untitled', modelText: starter }

/** The model in the editor, with its settings. It survives a restart. */
export const useDraft = perApp(() => {
  const draft = useSetting<Draft>('draft', { ...STARTER, savedText: starter, form: toForm() })
  const change = (changes: Partial<Draft>): void => void (draft.value = { ...draft.value, ...changes })
  return {
    draft,
    change,
    changeForm: (changes: Partial<RunForm>) => change({ form: { ...draft.value.form, ...changes } }),
    unsaved: computed(() => draft.value.modelText !== draft.value.savedText),
    /** Counts the models opened, each of which starts with an undo history of its own. */
    opened: ref(0),
    solveRequest: createEventHook<[{ show: boolean }]>(),
  }
})
