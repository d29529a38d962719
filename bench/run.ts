import { cpus } from 'node:os'
import { Argument, Command, Option } from 'commander'
import { EXAMPLES } from './examples.ts'
import { duration } from './markdown.ts'
import { command, overhead } from './parts/command.ts'
import { digits } from './parts/digits.ts'
import { growth } from './parts/growth.ts'
import { march } from './parts/march.ts'
import { precision } from './parts/precision.ts'
import { published, tenfold } from './parts/published.ts'
import { reading } from './parts/reading.ts'
import { references } from './parts/references.ts'
import { report } from './parts/report.ts'
import { resolved } from './parts/resolved.ts'
import { chain, epsilon, sensitivities } from './parts/scaling.ts'
import { sweep } from './parts/sweep.ts'
import { table } from './parts/table.ts'
import { view } from './parts/view.ts'
import { SUNDIALS_NOTE } from './peers/sundials.ts'
import { PUBLISHED } from './published.ts'
import type { Settings } from './settings.ts'
import { type Section, type Target, targetTable, verdict } from './verdicts.ts'

type Part = (settings: Settings) => Section | Promise<Section>

const SPEED = { published, tenfold, march, digits, chain, overhead, sweep }
const OTHERS = { precision, epsilon, resolved, sensitivities, command, growth, reading, table, view, report }
const PARTS: Record<string, Part> = { ...SPEED, ...OTHERS, references }
const GROUPS: Record<string, string[]> = { speed: Object.keys(SPEED), all: Object.keys({ ...SPEED, ...OTHERS }) }

const program = new Command('npm run bench --')
  .description(
    'Measures Twoscale side by side with its peers and prints Markdown. `speed` is the parts up to `sweep`, and `all` ' +
      'every part but `references`. `overhead`, `sweep`, `command`, `table`, `view` and `report` need a current build.',
  )
  .addArgument(new Argument('[parts...]').choices(Object.keys({ ...GROUPS, ...PARTS })).default(['all'], 'all'))
  .addOption(
    new Option(
      '--only <models...>',
      'in `published`, `tenfold`, `digits` and `references`, these models alone',
    ).choices([...PUBLISHED, ...EXAMPLES].map(({ name }) => name)),
  )
  .option('--whole', 'in `digits`, run the best settings over the whole horizon, which takes minutes')
  .parse()

console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.versions.node}. ${SUNDIALS_NOTE}\n`)
const names = (program.processedArgs[0] as string[]).flatMap((name) => GROUPS[name] ?? [name])
const all: Target[] = []
for (const name of names) {
  const start = performance.now()
  try {
    const { blocks = [], targets = [] } = await PARTS[name](program.opts<Settings>())
    for (const block of blocks) console.log(`${block}\n`)
    if (targets.length > 0) console.log(`${targetTable(targets)}\n`)
    all.push(...targets)
  } catch (error) {
    console.log(`\`${name}\` could not be measured: ${error instanceof Error ? error.message : error}\n`)
    process.exitCode = 1
  }
  console.error(`(${name} took ${duration((performance.now() - start) / 1000)})\n`)
}
if (names.length > 1 && all.length > 0) console.log(`## All targets\n\n${targetTable(all)}`)
if (all.some((target) => verdict(target) === 'miss')) process.exitCode = 1
