import { cpus } from 'node:os'
import { Argument, Command } from 'commander'
import { duration } from './markdown.ts'
import { command } from './parts/command.ts'
import { growth } from './parts/growth.ts'
import { peers } from './parts/peers.ts'
import { precision } from './parts/precision.ts'
import { reading } from './parts/reading.ts'
import { report } from './parts/report.ts'
import { resolved } from './parts/resolved.ts'
import { chain, epsilon, sensitivities } from './parts/scaling.ts'
import { sweep } from './parts/sweep.ts'
import { table } from './parts/table.ts'
import { view } from './parts/view.ts'
import { type Section, type Target, targetTable, verdict } from './verdicts.ts'

const PARTS: Record<string, (whole: boolean) => Section | Promise<Section>> = {
  peers,
  epsilon,
  resolved,
  chain,
  sweep,
  command,
  sensitivities,
  table,
  view,
  report,
  growth,
  reading,
  precision,
}

const program = new Command('npm run bench --')
  .description(
    'Measures Twoscale side by side with its peers and prints Markdown. `command`, `table`, `view` and `report` need a current build.',
  )
  .addArgument(new Argument('[parts...]', 'all of them unless given').choices(Object.keys(PARTS)))
  .option('--whole', 'in `peers`, run the best settings over the whole horizon, which takes minutes')
  .parse()

console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.versions.node}\n`)
const targets: Target[] = []
for (const name of program.args.length > 0 ? program.args : Object.keys(PARTS)) {
  try {
    const section = await PARTS[name](Boolean(program.opts().whole))
    for (const block of section.blocks ?? []) console.log(`${block}\n`)
    targets.push(...(section.targets ?? []))
    console.error(`(${name} done at ${duration(performance.now() / 1000)})`)
  } catch (error) {
    console.log(`\`${name}\` could not be measured: ${error instanceof Error ? error.message : error}\n`)
    process.exitCode = 1
  }
}
if (targets.length > 0) console.log(`## Targets\n\n${targetTable(targets)}`)
if (targets.some((target) => verdict(target) === 'miss')) process.exitCode = 1
