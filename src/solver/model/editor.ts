/** What a CodeMirror editor needs. All of it works on a text that has errors. */
import { styleTags, tags } from '@lezer/highlight'
import { FUNCTIONS } from './functions.ts'
import { analyse } from './read.ts'
import type { Declaration } from './semantics/declarations.ts'
import { NAME_PART } from './syntax/characters.ts'
import { fullName } from './syntax/nodes.ts'
import { parser } from './syntax/parser.ts'

export { LANGUAGE_REFERENCE, type ReferenceEntry, type ReferenceSection } from './reference.ts'

/** The compiler's parser with highlighting tags, for `LRLanguage.define`. */
export const editorParser = parser.configure({
  props: [
    styleTags({
      'TitleKeyword ParamKeyword SlowKeyword FastKeyword StateKeyword': tags.definitionKeyword,
      'JumpKeyword ByKeyword ToKeyword AtKeyword WhenKeyword ForKeyword InKeyword': tags.keyword,
      'GoalKeyword Goal/Call/Name OverKeyword LastKeyword PeriodKeyword': tags.keyword,
      'And Or Not': tags.operatorKeyword,
      TitleText: tags.string,
      Comment: tags.lineComment,
      'Number Superscript': tags.number,
      'Name Primes': tags.variableName,
      'Target/Name Target/Primes Derivative Function/Name GoalName/Name': tags.definition(tags.variableName),
      'Call/Name': tags.function(tags.variableName),
      'Plus Minus Times Divide Caret': tags.arithmeticOperator,
      'Less LessEqual Greater GreaterEqual Equal NotEqual': tags.compareOperator,
      Equals: tags.definitionOperator,
      '( )': tags.paren,
      '[ ]': tags.squareBracket,
      ', ..': tags.separator,
    }),
  ],
})

/** The part of a name before the cursor, for `CompletionContext.matchBefore`. */
export const NAME_BEFORE_CURSOR = new RegExp(`${NAME_PART}+'?$`, 'u')

/** Has the fields of CodeMirror's `Completion`. */
export interface NameCompletion {
  label: string
  type: 'keyword' | 'function' | 'constant' | 'variable'
  detail: string
}

/** A parameter, the period or the horizon. */
export interface ConstantInfo {
  name: string
  kind: 'parameter' | 'period' | 'horizon'
  /** The definition as it is written. */
  text: string
  /** Null if the definition has an error, and for `horizon = inf`. */
  value: number | null
  /** Set if an array's size or an index depends on it. */
  discrete?: true
  line: number
}

const OWN_NAMES: Partial<Record<Declaration['kind'], Omit<NameCompletion, 'label'>>> = {
  slow: { type: 'variable', detail: 'slow state' },
  fast: { type: 'variable', detail: 'fast state' },
  state: { type: 'variable', detail: 'state' },
  array: { type: 'variable', detail: 'array' },
  list: { type: 'constant', detail: 'list' },
  parameter: { type: 'constant', detail: 'parameter' },
  expression: { type: 'variable', detail: 'expression' },
  function: { type: 'function', detail: 'function' },
}

function group(type: NameCompletion['type'], detail: string, labels: string): NameCompletion[] {
  return labels.split(' ').map((label) => ({ label, type, detail }))
}

function signature(parameters: string[]): string {
  return `(${parameters.join(', ')})`
}

const BUILT_IN: NameCompletion[] = [
  ...group('variable', 'time', 't'),
  ...group('constant', 'built in', 'pi period horizon inf'),
  ...group('function', '(… for i in 1..N)', 'sum'),
  ...Array.from(FUNCTIONS).flatMap(([name, { parameters }]) => group('function', signature(parameters), name)),
  ...group('keyword', 'statement', 'title param state slow fast start jump goal reference'),
  ...group('keyword', 'goal', 'final integral mean time'),
  ...group('keyword', '', 'and or not by to at when for in over last orbit'),
]

/** The names that a text defines, and then the language's own. */
export function completions(text: string): NameCompletion[] {
  const { declarations, statements } = analyse(text)
  const own = [...(declarations?.all.values() ?? [])].flatMap(({ kind, name, parameters }) => {
    const entry = OWN_NAMES[kind]
    if (!entry) return []
    return {
      label: name,
      type: entry.type,
      detail: kind === 'function' ? signature(parameters.map(fullName)) : entry.detail,
    }
  })
  const unfinished = statements
    .flatMap((statement) => (statement.kind === 'unreadable' && statement.isList ? statement.names.slice(1) : []))
    .flatMap((variable) => group('variable', '', fullName(variable)))
  const byLabel = new Map<string, NameCompletion>()
  for (const entry of [...own, ...unfinished, ...BUILT_IN])
    if (!byLabel.has(entry.label)) byLabel.set(entry.label, entry)
  return [...byLabel.values()]
}

/** What `set` can change, in the order of the text, with the values that `set` leads to. */
export function listConstants(text: string, set?: Record<string, number>): ConstantInfo[] {
  const { source, declarations, definitions } = analyse(text, { set })
  if (!declarations) return []
  const { unwrittenPeriod } = declarations
  const isFound = declarations.period === unwrittenPeriod && /found|given/.test(definitions?.periodSource ?? '')
  return [...declarations.all.values(), ...(isFound ? [unwrittenPeriod] : [])].flatMap((declaration) => {
    const { name, kind, target } = declaration
    if (kind !== 'parameter' && kind !== 'period' && kind !== 'horizon') return []
    const value = definitions?.valueOf(declaration) ?? NaN
    const text = declaration === unwrittenPeriod ? 'that of the equations' : source.slice(declaration.value)
    const info: ConstantInfo = {
      name,
      kind,
      text,
      value: Number.isFinite(value) ? value : null,
      line: source.span(target).line,
    }
    return definitions?.constants[definitions.indexOf(declaration)]?.discrete ? { ...info, discrete: true } : info
  })
}
