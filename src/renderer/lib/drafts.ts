/** The way of drafts to the archive and back. A page writes only under ids of its own, so no tab overwrites another's. */
import type { Draft as AnyDraft } from '../../shared/drafts.ts'
import { api, read } from './api.ts'
import type { RunForm } from './run-form.ts'

export type Draft = AnyDraft<RunForm>

export interface KeptDraft {
  id: string
  draft: Draft
}

/** In the tab's own storage, so that a reload comes back to this tab's draft. */
const OWN_ID = 'draft'

export function newDraftId(): string {
  const id = `draft-${crypto.randomUUID()}`
  sessionStorage.setItem(OWN_ID, id)
  return id
}

export function fetchDraft(id: string): Promise<Draft> {
  return read<unknown>(api.drafts[':id'].$get({ param: { id } })) as Promise<Draft>
}

export function sendDraft({ id, draft }: KeptDraft, keepalive = false): Promise<unknown> {
  return api.drafts[':id'].$put({ param: { id }, json: draft }, { init: { keepalive } })
}

/**
 * For a page that is going away. A request can outlive it only with up to 64 kB, and may fail unseen, so the draft
 * also waits in the browser's storage for the next page at this address.
 */
export function leaveDraft(archive: string, kept: KeptDraft): void {
  sendDraft(kept, true).catch(() => {})
  localStorage.setItem(`${archive}\n${kept.id}`, JSON.stringify(kept))
}

/** Hands in what earlier pages left, and gives the draft to go on with. */
export async function resumeDraft(archive: string): Promise<KeptDraft | null> {
  const unsent: KeptDraft[] = []
  for (const key of Object.keys(localStorage).filter((key) => key.startsWith(`${archive}\n`))) {
    const left: KeptDraft = JSON.parse(localStorage[key])
    await sendDraft(left).then(
      () => localStorage.removeItem(key),
      () => unsent.push(left),
    )
  }
  const ids = [...unsent, ...(await read(api.drafts.$get()))].map(({ id }) => id)
  const id = ids.find((known) => known === sessionStorage.getItem(OWN_ID)) ?? ids.at(0)
  if (id === undefined) return null
  return unsent.find((left) => left.id === id) ?? { id, draft: await fetchDraft(id) }
}
