/** Reading what users type into fields. */

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i

/** Undefined for an empty field, NaN for one that holds no number. */
export function parseNumber(text = ''): number | undefined {
  const plain = text.trim().replaceAll('−', '-')
  if (plain === '') return undefined
  return NUMBER.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : NaN
}

export function numberProblem(text = ''): string | null {
  if (!Number.isNaN(parseNumber(text))) return null
  if (/^\s*[+−-]?[1-9]\d{0,2}(,\d{3})+\s*$/.test(text)) return 'Write it without commas, and a fraction with a point.'
  return /^\s*[+−-]?\d+,\d+\s*$/.test(text)
    ? `Write ${text.replace(',', '.')}, with a point.`
    : 'Give a number, such as 1e-3.'
}

export function parseTags(text: string): string[] {
  return [...new Set(text.split(',').map((tag) => tag.trim()))].filter(Boolean)
}

/** Options of a list whose entries are their own labels. */
export function asOptions<T extends string>(values: readonly T[]): { value: T; label: string }[] {
  return values.map((value) => ({ value, label: value }))
}
