import { reportFailure } from './failure.ts'
import { tolerateClosedPipes } from './output.ts'
import { createProgram } from './program.ts'

export function runCommandLine(args: string[]): void {
  const program = createProgram()
  const fail = (error: unknown): void =>
    reportFailure(error, { json: args.includes('--json'), command: program.args[0] })

  tolerateClosedPipes()
  process.on('uncaughtException', (error) => {
    fail(error)
    process.exit()
  })
  program.parseAsync(args, { from: 'user' }).catch(fail)
}
