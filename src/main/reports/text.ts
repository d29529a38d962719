/** Unix line endings, spaces for tabs, and no character that XML forbids or that would reorder the text around it. */
export function printable(text: string): string {
  return text
    .toWellFormed()
    .replace(/\r\n?|[\u0085\u2028\u2029]/g, '\n')
    .replaceAll('\t', '    ')
    .replace(/[\uFEFF\u202A-\u202E\u2066-\u2069]/g, '')
    .replace(/(?!\n)[\p{Cc}\uFFFE\uFFFF]/gu, '\uFFFD')
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }

/** For the text and the double-quoted attributes of HTML and SVG. */
export function escapeMarkup(text: string): string {
  return printable(text).replace(/[&<>"]/g, (character) => ENTITIES[character])
}

/** Stands for a character that a format has no glyph for. */
export function codePointName(character: string): string {
  return `[U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}]`
}

export function paragraphsOf(text: string): string[] {
  return printable(text)
    .split(/\n\s*\n/)
    .filter((part) => part.trim() !== '')
}
