import type { Tree } from '@lezer/common'
import type { LRParser } from '@lezer/lr'
import { MAX_NESTING } from '../limits.ts'
import type { Source } from '../source.ts'
import { Converter, refuseNesting } from './convert.ts'
import { explainMistake } from './mistakes.ts'
import type { Statement } from './nodes.ts'
import { parser } from './parser.ts'
import { salvage } from './salvage.ts'
import { nestingAt } from './site.ts'
import { splitStatements, type Chunk } from './split.ts'
import { wordTokenizer, words } from './tokens.ts'

/** Each error that is patched costs one more parse of its statement; this bounds the characters parsed again. */
const REPARSE_BUDGET = 20_000
/** `Not` or `NOT` where only a name can stand. */
const NOT_AS_NAME = /(?<![\w\u00AA-\uFFFF])not(?= *(?:[,)]|(?:\([^()]*\) *)?=(?!=)))/gi

const strictParser = parser.configure({ strict: true })

/** The statements of a text. Syntax errors go to the source, and their statements are kept as far as they can be. */
export function parseStatements(source: Source): Statement[] {
  refuseUnreadable(source)
  const chunks = [...splitStatements(source)]
  const chunkParser = parserFor(chunks)
  return chunks.map((chunk) => parseChunk(chunk, chunkParser, source))
}

function refuseUnreadable(source: Source): void {
  const { text } = source
  if (text.includes('\0') || /^(?:%PDF-|\{\\rtf)/.test(text)) {
    const message = 'This is not a plain text file. Save the model as plain text, in UTF-8.'
    source.abandon('syntax', { from: 0, to: 1 }, message)
  }
}

function parserFor(chunks: Chunk[]): LRParser {
  const ownNames = new Set(chunks.flatMap(({ text }) => (/^title /i.test(text) ? [] : (text.match(NOT_AS_NAME) ?? []))))
  ownNames.delete('not')
  if (ownNames.size === 0) return strictParser
  return strictParser.configure({ tokenizers: [{ from: words, to: wordTokenizer(ownNames) }] })
}

function parseChunk(chunk: Chunk, chunkParser: LRParser, source: Source): Statement {
  let { text } = chunk
  for (let reparsed = 0; reparsed <= REPARSE_BUDGET; reparsed += text.length) {
    const outcome = tryParse(text, chunkParser)
    if (typeof outcome !== 'number') return new Converter(source, { ...chunk, text }, reparsed > 0).statement(outcome)
    // The parser also gives up on a stack some thousands deep.
    if (nestingAt(text, outcome) > MAX_NESTING) refuseNesting(source, { from: chunk.from, to: chunk.from + outcome })
    const { from, to, message, patched } = explainMistake(text, outcome)
    source.error('syntax', { from: chunk.from + from, to: chunk.from + to }, message)
    if (!patched?.trim() || patched === text) break
    text = patched
  }
  return salvage(chunk)
}

/** The tree, or the offset of the first token that does not fit. */
function tryParse(text: string, chunkParser: LRParser): Tree | number {
  try {
    return chunkParser.parse(text)
  } catch (error) {
    const offset = error instanceof SyntaxError && /^No parse at (\d+)/.exec(error.message)
    if (!offset) throw error
    return Number(offset[1])
  }
}
