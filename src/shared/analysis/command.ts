import type { SolveOptions } from '../../solver/types.ts'
import { formatExact } from '../format.ts'
import type { Axis, RunRow, Study } from '../records.ts'
import { optionName, settingText, solverOptions } from './settings.ts'

/** A word that a POSIX shell passes on unchanged. */
export function shellQuote(word: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`
}

/** Cuts one quoted word into lines that a shell joins again. A quote is closed before a break, and opened after it. */
function breakWord(word: string, width: number): string[] {
  const lines = ['']
  let quoted = false
  // A quote within a quoted word, `'\\''`, stays whole.
  for (const piece of word.match(/'\\''|[^]/gu) ?? []) {
    const quote = quoted ? "'" : ''
    if (lines[lines.length - 1].length >= width) lines.push(`${lines.pop()}${quote}\\`, quote)
    lines[lines.length - 1] += piece
    if (piece === "'") quoted = !quoted
  }
  return lines
}

/** The most that closing a line adds to it: an escaped quote, a closing one and a backslash. */
const LINE_END = 5

/** A command in lines of at most `width` characters, which still works when it is copied from a printed page. */
export function breakCommand(command: string, width: number): string {
  const room = width - LINE_END
  const lines: string[] = []
  for (const word of command.match(/(?:'[^']*'|\\'|[^ '])+/g) ?? []) {
    const last = lines.pop()
    if (last !== undefined && last.length + word.length < room) lines.push(`${last} ${word}`)
    else lines.push(...(last === undefined ? [] : [`${last} \\`]), ...breakWord(word, room))
  }
  return lines.join('\n')
}

/** Lower-case ASCII words joined by hyphens, safe as a file name anywhere. */
export function slug(text: string, fallback: string): string {
  const words =
    text
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? []
  return words.slice(0, 6).join('-').slice(0, 48).replace(/-$/, '') || fallback
}

export function modelFileName(modelName: string | null): string {
  return `${slug(modelName ?? '', 'model')}.model`
}

function flag(name: string, value: string): string {
  // After a space, a value that starts with a dash could be taken for the next option.
  return `--${name}${value.startsWith('-') ? '=' : ' '}${shellQuote(value)}`
}

function optionFlags(options: SolveOptions): string[] {
  return [
    ...Object.entries(options.set ?? {}).map(([name, value]) => flag('set', `${name}=${formatExact(value)}`)),
    ...(options.goal === undefined ? [] : [flag('goal', options.goal)]),
    ...(options.addGoals ?? []).map((goal) => flag('add-goal', goal)),
    ...solverOptions(options).map(({ name, value }) => (name === 'sensitivities' ? `--${name}` : flag(name, value))),
  ]
}

/** The command that repeats a run, once its model is saved as `model`: a file, or the name of an example. */
export function repeatCommand(
  run: Pick<RunRow, 'name' | 'modelName' | 'options'>,
  model = modelFileName(run.modelName),
): string {
  const name = run.name === run.modelName ? [] : [flag('name', run.name)]
  return ['twoscale solve', shellQuote(model), ...optionFlags(run.options), ...name].join(' ')
}

function axisFlag({ kind, name, values }: Axis): string {
  const list = values.map(settingText).join(',')
  return kind === 'option' ? flag('vary-option', `${optionName(name)}=${list}`) : flag('vary', `${name}=${list}`)
}

export function studyCommand(study: Study, model = modelFileName(study.modelName)): string {
  if (study.kind === 'reproduction') return 'twoscale reproduce'
  const flags = [...study.axes.map(axisFlag), ...optionFlags(study.options), flag('name', study.name)]
  return ['twoscale sweep', shellQuote(model), ...flags].join(' ')
}
