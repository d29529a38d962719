/** Every command and flag. A command's code is loaded only when it runs, which keeps start-up short. */
import { Command, Option } from 'commander'
import { VERSION } from '../package.ts'
import { addFilters, addOverrides, addSolveFlags, addTraceFlags, number, repeated, wholeNumber } from './flags.ts'

const MODEL = 'a .model, CellML, Myokit, XPPAUT or SBML file, the name of an example, or - for standard input'

const EPILOGUE = `
Try:
  twoscale solve resonance --rtol 1e-8
  twoscale examples buck > mine.model && twoscale check mine.model
  twoscale sweep resonance --vary damping=0.2:1:5

A unique prefix of an id will do. Exit status: 0 for success, 1 for any other
end of a run, 2 for a bad model, file or call.`

/** Calls the named export of a module with the command's arguments and then all of its flags. */
function lazily<Name extends string>(
  load: () => Promise<Record<NoInfer<Name>, (...args: never[]) => unknown>>,
  name: Name,
): (this: Command) => Promise<void> {
  return async function () {
    const action = (await load())[name]
    await action(...([...this.processedArgs, this.optsWithGlobals(), this] as never[]))
  }
}

export function createProgram(): Command {
  const program = new Command('twoscale')
    .description(
      'Solves slow drift under fast periodic forcing by skipping periods, with an error bar.\nWithout a command, opens the app.',
    )
    .usage('[MODEL] | COMMAND [options]')
    .version(VERSION)
    .option('--archive <FILE>', 'the archive; else $TWOSCALE_ARCHIVE, else the one in your data folder')
    .option('--json', 'print one JSON value')
    .addHelpText('after', EPILOGUE)
    .configureHelp({ showGlobalOptions: true })
    // Mistakes are thrown, and reported in one place.
    .exitOverride()
    .configureOutput({ outputError: () => {} })

  addSolving(program.commandsGroup('Solve:'))
  addBrowsing(program.commandsGroup('Look up:'))
  addSharing(program.commandsGroup('Share:'))
  addApp(program.commandsGroup('App and help:'))
  return program.helpCommand(true)
}

function addSolving(program: Command): void {
  addSolveFlags(program.command('solve'))
    .description('solve a model, store the run and print the result')
    .argument('<MODEL>', MODEL)
    .action(lazily(() => import('./commands/solve.ts'), 'solve'))

  addOverrides(program.command('check'))
    .description('report errors, the period, the time scales and whether periods can be skipped')
    .argument('<MODEL>', MODEL)
    .action(lazily(() => import('./commands/check.ts'), 'check'))

  addTraceFlags(program.command('trace'))
    .description('print the values of states or expressions over time, as CSV')
    .argument('<MODEL|ID>', `${MODEL}; or the id of a run`)
    .action(lazily(() => import('./commands/trace.ts'), 'trace'))

  program
    .command('convert')
    .description('turn a CellML, Myokit, XPPAUT or SBML file into model text')
    .argument('<FILE>', 'ending in .cellml, .mmt, .ode, .xml or .sbml')
    .option('--out <FILE>', 'write the text there, and do not print it')
    .action(lazily(() => import('./commands/convert.ts'), 'convert'))

  addSolveFlags(program.command('rerun'))
    .description('solve a stored run again, with any changes given')
    .argument('<ID>', 'of a run')
    .action(lazily(() => import('./commands/rerun.ts'), 'rerun'))

  const sweep = program
    .command('sweep')
    .description('solve once for each combination of values, as one study')
    .argument('<MODEL>', MODEL)
    .optionsGroup('Sweep:')
    .option('--vary <NAME=VALUES>', 'a parameter: a=1,2,5 or a=0:1:11 or a=1e-6:1e-2:5:log', repeated(String))
    .option('--vary-option <NAME=VALUES>', 'an option, as in macro-step=4000,2000', repeated(String))
    .option('--shard <I/N>', 'run only part I of N, counted from 0')
    .addOption(threads())
  addSolveFlags(sweep).action(lazily(() => import('./commands/sweep.ts'), 'sweep'))

  program
    .command('reproduce')
    .description("run the paper's experiments as one study, and set our numbers beside its own")
    .option('--resolved', 'include the resolved run of 200 million steps')
    .option('--out <FILE>', 'also write the report, with its figures')
    .addOption(threads())
    .action(lazily(() => import('./commands/reproduce.ts'), 'reproduce'))
}

function threads(): Option {
  return new Option('--threads <N>', 'runs at a time; one a core unless given').argParser(wholeNumber(1, 1024))
}

function addBrowsing(program: Command): void {
  addFilters(program.command('runs'))
    .description('list the stored runs, newest first')
    .action(lazily(() => import('./commands/lists.ts'), 'runs'))

  program
    .command('studies')
    .description('list the stored studies')
    .action(lazily(() => import('./commands/lists.ts'), 'studies'))

  program
    .command('comparisons')
    .description('list the saved comparisons')
    .action(lazily(() => import('./commands/lists.ts'), 'comparisons'))

  program
    .command('show')
    .description('print a run with its levels, a study or a saved comparison')
    .argument('<ID>')
    .option('--model', "print only the model's text")
    .action(lazily(() => import('./commands/show.ts'), 'show'))

  program
    .command('compare')
    .description('print results side by side, with the settings that differ')
    .argument('<ID...>', 'of two or more runs, or of a saved comparison')
    .option('--name <TEXT>', 'save the comparison under this name')
    .action(lazily(() => import('./commands/compare.ts'), 'compare'))

  program
    .command('examples')
    .description('list the bundled examples, or print one')
    .argument('[NAME]')
    .action(lazily(() => import('./commands/examples.ts'), 'examples'))
}

function addSharing(program: Command): void {
  program
    .command('report')
    .description('write a report of a run, a comparison or a study')
    .argument('<ID...>', 'of one or more runs, or of a study or saved comparison')
    .requiredOption('--out <FILE>', 'ending in .html, .pdf, .zip (LaTeX), .csv or .json')
    .option('--title <TEXT>', "the subject's name unless given")
    .option('--notes <TEXT>', "the subject's notes unless given")
    .option('--sections <LIST>', 'with commas between, as in solution,convergence; all unless given')
    .option('--reference <X>', "the true value of the goal; the model's own reference unless given", number)
    .addOption(new Option('--reference-run <ID>', 'the run whose result counts as true').conflicts('reference'))
    .action(lazily(() => import('./commands/report.ts'), 'report'))

  program
    .command('export')
    .description('write runs and studies to a file that another archive can import')
    .argument('[ID...]', 'of runs, studies and saved comparisons')
    .requiredOption('--out <FILE>', 'by custom ending in .twoscale')
    .option('--all', 'export the whole archive')
    .action(lazily(() => import('./commands/exchange.ts'), 'exportRuns'))

  program
    .command('import')
    .description('add the runs and studies of exports or other archives')
    .argument('<FILE...>')
    .action(lazily(() => import('./commands/exchange.ts'), 'importRuns'))
}

function addApp(program: Command): void {
  program
    .command('serve')
    .description('serve the app to a browser on 127.0.0.1, and print its address')
    .option('--port <N>', '0 picks a free one', wholeNumber(0, 65535), 0)
    .option('--no-open', 'do not open a browser')
    .action(lazily(() => import('./commands/serve.ts'), 'serve'))

  // Excess arguments most likely follow a misspelt command, for which the action has a better message.
  program
    .argument('[MODEL]', 'a model file or an example to open in the app')
    .allowExcessArguments()
    .action(lazily(() => import('./commands/open.ts'), 'open'))
}
