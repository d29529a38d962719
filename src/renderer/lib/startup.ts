import type { InjectionKey } from 'vue'
import { api, read } from './api.ts'
import { resumeDraft, type KeptDraft } from './drafts.ts'

const SETTING_KEYS = ['theme', 'columns'] as const
export type SettingKey = (typeof SETTING_KEYS)[number]

/** What the page must know before it draws anything. */
export interface Startup {
  about: { version: string; archive: string; door: 'desktop' | 'browser' }
  settings: Record<SettingKey, unknown>
  draft: KeptDraft | null
  /** Whether the archive has no runs. */
  empty: boolean
}

export const STARTUP: InjectionKey<Startup> = Symbol('startup')

export async function loadStartup(): Promise<Startup> {
  const load = async (key: SettingKey): Promise<[SettingKey, unknown]> => {
    const { value } = await read<{ value: unknown }>(api.settings[':key'].$get({ param: { key } }))
    return [key, value]
  }
  const [about, settings, { total }] = await Promise.all([
    read(api.about.$get()),
    Promise.all(SETTING_KEYS.map(load)),
    read(api.runs.query.$post({ json: { limit: 1 } })),
  ])
  const draft = await resumeDraft(about.archive)
  return { about, draft, settings: Object.fromEntries(settings) as Startup['settings'], empty: total === 0 }
}
