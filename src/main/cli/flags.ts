import { InvalidArgumentError, Option, type Command } from 'commander'
import { isRunSortKey, RUN_METHODS, RUN_SORT_COLUMNS, RUN_STATUSES } from '../../shared/records.ts'
import type { RunFilter, RunSortKey } from '../../shared/records.ts'
import type { SolveOptions } from '../../solver/types.ts'
import type { CommonFlags } from './output.ts'

/** Commander names each flag in camel case, which makes it the library's option. */
export interface SolveFlags extends SolveOptions, CommonFlags {
  tag?: string[]
  save: boolean
}

export function number(text: string): number {
  const typed = text.trim().replaceAll('−', '-')
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(typed) && Number.isFinite(Number(typed))) return Number(typed)
  throw new InvalidArgumentError(`Give a number such as 0.6 or 1e-8${text.includes(',') ? ', with a point' : ''}.`)
}

export function wholeNumber(least: number, most = Infinity): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : NaN
    if (Number.isSafeInteger(value) && value >= least && value <= most) return value
    throw new InvalidArgumentError(`Give a whole number from ${least}${most < Infinity ? ` to ${most}` : ' up'}.`)
  }
}

/** For a flag that may be given several times. */
export function repeated<Value>(parse: (text: string) => Value): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, parse(text)]
}

function assignment(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const [, name, value] = /^([^=]+)=([^=]*)$/.exec(text) ?? []
  if (!name?.trim()) throw new InvalidArgumentError('Write it as in --set eps=1e-4, once for each name.')
  // A computed key makes even `__proto__` an ordinary property.
  return { ...earlier, [name.trim()]: number(value) }
}

function setOption(): Option {
  const help = 'override a parameter, the period or the horizon; may be repeated'
  return new Option('--set <NAME=X>', help).argParser(assignment)
}

export function addOverrides(command: Command): Command {
  const addGoal = new Option('--add-goal <TEXT>', 'add a goal, as in "peak = max(u)"; may be repeated')
  addGoal.argParser(repeated(String)).attributeName = () => 'addGoals'
  return command
    .optionsGroup('Model:')
    .addOption(setOption())
    .option('--goal <TEXT>', 'replace the goals, as in "mean(u^2)"')
    .addOption(addGoal)
}

export function addSolveFlags(command: Command): Command {
  const method = new Option(
    '--method <NAME>',
    "auto, which is envelope, unless given; adaptive and uniform are the paper's",
  ).choices(['auto', ...RUN_METHODS])
  const weights = new Option('--weights <KIND>', "of the error estimate; patch is the paper's").choices([
    'local',
    'patch',
  ])
  return addOverrides(command)
    .optionsGroup('Target (error bar ≤ atol + rtol·|result|):')
    .option('--rtol <X>', 'relative part: 1e-5, or 0 if only --atol is given', number)
    .option('--atol <X>', 'absolute part: 0 unless given', number)
    .option('--time-limit <SECONDS>', 'stop after this much wall time', number)
    .option('--sensitivities', "also give each goal's derivatives with respect to every parameter")
    .optionsGroup('Method:')
    .addOption(method)
    .option('--degree <Q>', 'polynomial degree; 1 for adaptive and uniform unless given', number)
    .option('--macro-step <K>', "the first mesh over the horizon, in the model's time unit", number)
    .option('--micro-step <k>', "the first mesh over a period, in the model's time unit", number)
    .option('--levels <N>', 'run exactly N levels, whatever the target', number)
    .addOption(weights)
    .option('--beta <X>', 'refine steps whose indicator exceeds X times the mean; 1.2 unless given', number)
    .option('--periodic-tol <X>', 'how closely an orbit must close', number)
    .option(
      '--resolve-limit <N>',
      'the most evaluations to spend where no period can be skipped; 1e8 unless given',
      number,
    )
    .optionsGroup('Archive:')
    .option('--name <TEXT>', "the model's title unless given")
    .option('--tag <TEXT>', 'may be repeated', repeated(String))
    .option('--no-save', 'store nothing')
}

export function addTraceFlags(command: Command): Command {
  const each = new Option('--each <STATISTIC>', 'of the period that holds each time, in place of the value')
  return command
    .option('--of <E>', 'an expression; may be repeated; every state unless given', repeated(String))
    .option('--from <A>', 'the first time; 0 unless given', number)
    .option('--to <B>', 'the last time; the horizon unless given', number)
    .option('--points <N>', 'equally spaced times, both ends included; 201 unless given', number)
    .addOption(each.choices(['min', 'max', 'mean']))
    .option('--errors', 'follow each column by its estimated errors')
    .addOption(setOption())
    .optionsGroup('Target (error ≤ atol + rtol·the largest size of the series):')
    .option('--rtol <X>', "relative part: the run's, else 1e-5, or 0 if only --atol is given", number)
    .option('--atol <X>', 'absolute part: 0 unless given', number)
    .option('--time-limit <SECONDS>', 'stop after this much wall time', number)
    .option('--resolve-limit <N>', 'the most evaluations to spend where no period can be skipped', number)
}

export function solveOptionsOf({ archive, json, tag, save, ...options }: SolveFlags): SolveOptions {
  return options
}

/** The flags of `runs`. */
export interface FilterFlags extends CommonFlags {
  search?: string
  model?: string[]
  status?: RunFilter['statuses']
  method?: RunFilter['methods']
  tag?: string[]
  parameter?: RunFilter['parameters']
  starred?: boolean
  study?: string
  bin?: boolean
  sort?: RunSortKey
  descending?: boolean
  limit?: number
}

function oneOf<Word extends string>(words: readonly Word[]): (text: string) => Word {
  return (text) => {
    const word = words.find((known) => known === text)
    if (!word) throw new InvalidArgumentError(`Choose from ${words.join(', ')}.`)
    return word
  }
}

function range(text: string): { name: string; min?: number; max?: number } {
  const [, name, from, to = from] = /^([^=]+)=([^:]*)(?::([^:]*))?$/.exec(text) ?? []
  if (!name) throw new InvalidArgumentError('Write it as in eps=1e-6:1e-3, eps=:1e-3 or eps=1e-4.')
  return { name: name.trim(), min: from ? number(from) : undefined, max: to ? number(to) : undefined }
}

function sortKey(text: string): RunSortKey {
  if (isRunSortKey(text)) return text
  throw new InvalidArgumentError(`Choose from ${RUN_SORT_COLUMNS.join(', ')}, parameter:NAME or goal:NAME.`)
}

export function addFilters(command: Command): Command {
  return command
    .option('--search <WORDS>', 'in the name, model, notes or tags')
    .option('--model <TITLE>', 'of this model; this and the next four may be repeated', repeated(String))
    .option('--status <STATUS>', 'such as converged or failed', repeated(oneOf(RUN_STATUSES)))
    .option('--method <NAME>', 'envelope, adaptive, uniform or resolved', repeated(oneOf(RUN_METHODS)))
    .option('--tag <TEXT>', 'with this tag', repeated(String))
    .option('--parameter <NAME=MIN:MAX>', 'with a parameter in this range', repeated(range))
    .option('--starred', 'with a star')
    .option('--study <ID>', 'of this study')
    .option('--bin', 'look in the bin instead')
    .option('--sort <KEY>', `${RUN_SORT_COLUMNS.join(', ')}, parameter:NAME or goal:NAME`, sortKey)
    .option('--descending', 'sort from the largest down')
    .option('--limit <N>', 'at most so many; all unless given, but 50 on a terminal', wholeNumber(1))
}
