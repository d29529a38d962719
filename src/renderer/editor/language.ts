import { LRLanguage } from '@codemirror/language'
import { highlightCode, tagHighlighter, tags } from '@lezer/highlight'
import { editorParser } from '../../solver/model/editor.ts'

export const modelLanguage = LRLanguage.define({
  parser: editorParser,
  // A prime is no quote, and must not be doubled.
  languageData: { commentTokens: { line: '#' }, closeBrackets: { brackets: ['(', '['] } },
})

/** The classes are in styles/code.css. */
export const highlighter = tagHighlighter([
  { tag: tags.keyword, class: 'token-keyword' },
  { tag: tags.number, class: 'token-number' },
  { tag: tags.string, class: 'token-text' },
  { tag: tags.comment, class: 'token-comment' },
  { tag: tags.function(tags.variableName), class: 'token-function' },
  { tag: tags.definition(tags.variableName), class: 'token-definition' },
])

/** For showing a model outside the editor. */
export function highlightedPieces(text: string): { text: string; classes: string }[] {
  const pieces: ReturnType<typeof highlightedPieces> = []
  const add = (piece: string, classes = ''): void => void pieces.push({ text: piece, classes })
  highlightCode(text, editorParser.parse(text), highlighter, add, () => add('\n'))
  return pieces
}
