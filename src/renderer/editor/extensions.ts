import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  moveCompletionSelection,
  selectedCompletion,
  type CompletionSource,
} from '@codemirror/autocomplete'
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands'
import { bracketMatching, syntaxHighlighting, syntaxTree } from '@codemirror/language'
import { lintKeymap, type Diagnostic as Underline } from '@codemirror/lint'
import { highlightSelectionMatches, search, searchKeymap } from '@codemirror/search'
import type { Extension, Text } from '@codemirror/state'
import {
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from '@codemirror/view'
import { NAME_BEFORE_CURSOR, type NameCompletion } from '../../solver/model/editor.ts'
import type { Diagnostic } from '../../solver/types.ts'
import { highlighter, modelLanguage } from './language.ts'

export type Place = Pick<Diagnostic, 'line' | 'column' | 'length'>

export function rangeOf(doc: Text, { line = 1, column = 1, length = 1 }: Place): { from: number; to: number } {
  const { from: start, to: end } = doc.line(Math.min(line, doc.lines))
  const from = Math.min(start + column - 1, end)
  return { from, to: Math.min(from + length, doc.length) }
}

export function underlines(doc: Text, diagnostics: Diagnostic[]): Underline[] {
  return diagnostics
    .filter(({ line }) => line !== undefined)
    .map((diagnostic) => ({ ...rangeOf(doc, diagnostic), severity: diagnostic.severity, message: diagnostic.message }))
}

function completeNames(names: () => NameCompletion[]): CompletionSource {
  return (context) => {
    const word = context.matchBefore(NAME_BEFORE_CURSOR)
    const { name: node } = syntaxTree(context.state).resolveInner(context.pos, -1)
    if (['Comment', 'TitleText', 'Number'].includes(node) || (!word && !context.explicit)) return null
    // A list that offers the word just typed would only be in the way.
    const typed = names().some(({ label }) => label === word?.text)
    return typed && !context.explicit ? null : { from: word?.from ?? context.pos, options: names() }
  }
}

const theme = EditorView.theme({
  '&': { height: '100%', color: 'var(--ink)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--font-code)', fontVariantLigatures: 'none', lineHeight: '1.6' },
  '.cm-content': { padding: 'var(--space-3) 0', caretColor: 'var(--ink)' },
  // The continuation of a wrapped line hangs, so that it is not taken for a statement.
  '.cm-line': { paddingLeft: 'calc(6px + 2ch)', textIndent: '-2ch' },
  '.cm-content ::selection': { background: 'var(--selection)' },
  '.cm-gutters': { border: 'none', background: 'var(--surface)', color: 'var(--muted)' },
  '.cm-lineNumbers .cm-gutterElement': { minWidth: '44px', padding: '0 var(--space-3)' },
  '.cm-activeLineGutter': { background: 'none' },
  '&.cm-focused .cm-activeLineGutter': { background: 'var(--accent-soft)', color: 'var(--accent)' },
  '.cm-selectionMatch, &.cm-focused .cm-matchingBracket': { background: 'var(--accent-soft)' },
  '.cm-searchMatch': { background: 'var(--warn-soft)', outline: '1px solid var(--warn)' },
  '.cm-placeholder': { color: 'var(--muted)' },
  '.cm-lintRange': {
    backgroundImage: 'none',
    textDecoration: 'underline wavy var(--warn)',
    textUnderlineOffset: '3px',
  },
  '.cm-lintRange-error': { textDecorationColor: 'var(--bad)', backgroundColor: 'var(--bad-soft)' },
  '.cm-tooltip': {
    maxWidth: '440px',
    overflow: 'hidden',
    border: '1px solid var(--line)',
    borderRadius: 'var(--radius)',
    background: 'var(--surface)',
    boxShadow: 'var(--shadow)',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { fontFamily: 'var(--font-code)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '3px var(--space-2)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]': {
    background: 'var(--accent-soft)',
    color: 'inherit',
  },
  '.cm-completionDetail': { color: 'var(--muted)', fontFamily: 'var(--font)', fontStyle: 'normal' },
  '.cm-panels': { borderColor: 'var(--line)', background: 'var(--page)', color: 'inherit' },
  '.cm-button, .cm-textfield': {
    border: '1px solid var(--line-strong)',
    borderRadius: 'var(--radius)',
    background: 'var(--surface)',
    fontSize: 'var(--text-s)',
  },
})

function acceptChosenOrFirst(view: EditorView): boolean {
  if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view)
  return acceptCompletion(view)
}

/** Tab only accepts a completion, and otherwise leaves the editor, so that it traps no keyboard. */
export function editorExtensions(names: () => NameCompletion[]): Extension {
  return [
    modelLanguage,
    syntaxHighlighting(highlighter),
    lineNumbers(),
    highlightActiveLineGutter(),
    highlightSpecialChars(),
    highlightSelectionMatches({ wholeWords: true }),
    history(),
    bracketMatching(),
    closeBrackets(),
    search({ top: true }),
    // Enter accepts what is selected, and must not rewrite a name that is merely not defined yet.
    autocompletion({ override: [completeNames(names)], icons: false, selectOnOpen: false }),
    placeholder('Type a model, or drop a .model, CellML, Myokit, XPPAUT or SBML file here. F1 shows the language.'),
    keymap.of([
      { key: 'Tab', run: acceptChosenOrFirst },
      ...closeBracketsKeymap,
      ...defaultKeymap,
      ...historyKeymap,
      ...searchKeymap,
      ...lintKeymap,
    ]),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ 'aria-label': 'Model', tabindex: '0' }),
    theme,
  ]
}
