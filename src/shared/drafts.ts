/** A model in the editor, as the archive keeps it. Only the page knows what is in its `form`. */
export interface Draft<Form = unknown> {
  /** Without `.model`. */
  fileName: string
  modelText: string
  /** The text as it was opened or last written to a file. */
  savedText: string
  form: Form
}

/** One line of the list of recent drafts. */
export interface DraftRow {
  id: string
  fileName: string
  title: string | null
  lines: number
  unsaved: boolean
  /** Null for the one draft that version 0.1.0 kept. */
  keptAt: string | null
}
