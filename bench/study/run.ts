import { writeFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { fileURLToPath } from 'node:url'
import { Command, InvalidArgumentError, Option } from 'commander'
import { Piscina } from 'piscina'
import type { SolveOptions } from '../../src/solver/types.ts'
import { duration } from '../markdown.ts'
import { type Outcome, passes, REQUIRED_SHARE } from './outcome.ts'
import { detail, report } from './report.ts'
import { familyOf, type Suite, SUITES } from './suites.ts'
import { drawTrial } from './trial.ts'
import type { Task } from './worker.ts'

interface Flags {
  suite: Suite
  first: number
  count: number
  family?: string[]
  seed?: number[]
  options: SolveOptions
  jobs: number
  cache: string
  truthsOnly?: boolean
  json?: string
}

/** A run that takes longer ends unconverged, and so cannot hold up the study. */
const TIME_LIMIT = 60

function wholeNumber(text: string, least: number): number {
  if (!/^\d{1,15}$/.test(text) || Number(text) < least)
    throw new InvalidArgumentError(`Give a whole number of ${least} or more.`)
  return Number(text)
}

function jsonObject(text: string): SolveOptions {
  try {
    return { ...JSON.parse(text) }
  } catch {
    throw new InvalidArgumentError('Give JSON, such as {"method":"adaptive"}.')
  }
}

function readFlags(): Flags {
  const seeds = (text: string): number[] => text.split(',').map((seed) => wholeNumber(seed, 0))
  const families = Object.values(SUITES).flatMap((suite) => suite.map(({ name }) => name))
  return new Command('npm run study --')
    .description('Solves seeded random models and checks every error bar against an independent truth.')
    .addOption(new Option('--suite <name>', 'the set of families').choices(Object.keys(SUITES)).default('ordinary'))
    .option('--first <seed>', 'the first seed', (text) => wholeNumber(text, 0), 0)
    .option('--count <n>', 'how many seeds', (text) => wholeNumber(text, 1), 1000)
    .addOption(new Option('--family <name...>', 'keep only their seeds').choices(families))
    .option('--seed <seeds>', 'show these seeds in full, with model text and levels, as in 7,12', seeds)
    .option('--options <json>', 'more options for the solver', jsonObject, {})
    .option('--jobs <n>', 'worker threads', (text) => wholeNumber(text, 1), availableParallelism())
    .option('--cache <folder>', 'where truths are kept', fileURLToPath(new URL('../../.cache/study', import.meta.url)))
    .option('--truths-only', 'fill the cache and solve nothing')
    .option('--json <file>', 'also write every run with its truth')
    .parse()
    .opts<Flags>()
}

function chosenSeeds({ suite, seed, first, count, family }: Flags): number[] {
  const range = Array.from({ length: count }, (_, i) => first + i)
  return seed ?? range.filter((candidate) => family?.includes(familyOf(candidate, suite).name) ?? true)
}

async function runAll(seeds: number[], flags: Flags): Promise<Outcome[]> {
  const filename = new URL('./worker.ts', import.meta.url).href
  const pool = new Piscina<Task, Outcome | null>({ filename, minThreads: 1, maxThreads: flags.jobs })
  const options = flags.truthsOnly ? null : { timeLimit: TIME_LIMIT, ...flags.options }
  let done = 0
  const outcomes = await Promise.all(
    seeds.map(async (seed) => {
      const outcome = await pool
        .run({ seed, suite: flags.suite, cache: flags.cache, options })
        .catch((cause: unknown) => {
          throw new Error(`Seed ${seed} could not be judged.`, { cause })
        })
      if (process.stderr.isTTY) process.stderr.write(`${++done} of ${seeds.length}\r`)
      return outcome
    }),
  )
  await pool.destroy()
  return outcomes.filter((outcome) => outcome !== null)
}

function show(outcome: Outcome, { suite, options }: Flags): string {
  const { text, rtol } = drawTrial(outcome.seed, suite)
  return `${text}\noptions ${JSON.stringify({ rtol, ...options })}\n${detail(outcome)}\n`
}

const flags = readFlags()
const seeds = chosenSeeds(flags)
if (seeds.length === 0) {
  console.error('No seed of that family is in the range. Give its --suite, or a larger --count.')
  process.exit(2)
}
const outcomes = await runAll(seeds, flags)
const took = duration(performance.now() / 1000)
if (flags.json) writeFileSync(flags.json, JSON.stringify(outcomes))
if (flags.truthsOnly) console.log(`${seeds.length} truths are in the cache, after ${took}.`)
else {
  console.log(flags.seed ? outcomes.map((outcome) => show(outcome, flags)).join('\n') : report(outcomes))
  const demand = `no result outside its bar, no false diagnostic, and at least ${100 * REQUIRED_SHARE}% converged`
  console.log(`\n${passes(outcomes) ? 'Passed' : 'FAILED'} in ${took}. The study asks for ${demand}.`)
  process.exitCode = passes(outcomes) ? 0 : 1
}
