import { createEventHook } from '@vueuse/core'
import { computed, inject, ref, shallowRef } from 'vue'
import starter from '../editor/starter.model?raw'
import { perApp } from '../lib/app-state.ts'
import { leaveDraft, newDraftId, sendDraft, type Draft, type KeptDraft } from '../lib/drafts.ts'
import { toForm, type RunForm } from '../lib/run-form.ts'
import { STARTUP } from '../lib/startup.ts'
import { useKeeper } from './useKeeper.ts'

export const STARTER = { fileName: 'untitled', modelText: starter }

/** The model in the editor, with its settings. The archive keeps it, and every one before it. */
export const useDraft = perApp(() => {
  const { about, draft: resumed } = inject(STARTUP)!
  const draft = shallowRef<Draft>(resumed?.draft ?? { ...STARTER, savedText: starter, form: toForm() })
  const id = ref(resumed?.id ?? '')
  /** Counts the models opened, each of which starts with an undo history of its own. */
  const opened = ref(0)
  const kept = (): KeptDraft => ({ id: id.value, draft: draft.value })
  const keeper = useKeeper('draft', { write: () => sendDraft(kept()), leave: () => leaveDraft(about.archive, kept()) })

  function change(changes: Partial<Draft>): void {
    // Another tab may have resumed the same draft.
    if (id.value === (resumed?.id ?? '')) id.value = newDraftId()
    draft.value = { ...draft.value, ...changes }
    keeper.touch()
  }

  function replace(next: Draft): void {
    id.value = newDraftId()
    opened.value++
    change(next)
  }

  return {
    id,
    draft,
    opened,
    change,
    replace,
    flush: keeper.flush,
    changeForm: (changes: Partial<RunForm>) => change({ form: { ...draft.value.form, ...changes } }),
    unsaved: computed(() => draft.value.modelText !== draft.value.savedText),
    solveRequest: createEventHook<[{ show: boolean }]>(),
  }
})
